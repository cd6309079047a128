// The productions claim, operand, coercion and catom.

#include "frontend/Grammar.h"

namespace subsume::syntax {

const Claim *Grammar::claim() {
  if (const Claim *special = keywordClaim())
    return special;
  return relationClaim(claimOperand());
}

/// Null, with nothing read, unless the claim starts with a word of its own.
const Claim *Grammar::keywordClaim() {
  Span start = token.span;
  if (atWord("disjoint") && startsAtomicType(peek())) {
    use(Construct::Disjoint, start);
    advance();
    const Type *left = atomicType();
    return make<DisjointClaim>(start, left, atomicType());
  }
  if (atWord("optimal") && startsExpression(peek())) {
    use(Construct::Optimal, start);
    advance();
    return make<OptimalClaim>(start, coercion());
  }
  if (!accept(TokenKind::Coercion))
    return nullptr;
  use(Construct::CoercionTerm, start);
  const Coercion *subject = coercion();
  if (accept(TokenKind::Equal)) {
    use(Construct::CoercionEquality, previous.span);
    return make<CoercionEqualityClaim>(start, subject, coercion());
  }
  if (!accept(TokenKind::Colon))
    unexpected("`:` or `==`");
  const Type *sub = type();
  expectBelow();
  return make<CoercionTypingClaim>(start, subject, sub, type());
}

const Claim *Grammar::relationClaim(const Operand &left) {
  Relation between = relation();
  return make<RelationClaim>(left.span, between, left, claimOperand());
}

Operand Grammar::claimOperand() {
  Operand result{token.span};
  if (accept(TokenKind::Typeof)) {
    Span opener = token.span;
    expect(TokenKind::LeftParen);
    result.typeOf = expression();
    close(TokenKind::RightParen, opener);
  } else {
    result.type = type();
  }
  result.span = from(result.span);
  return result;
}

const Coercion *Grammar::coercion() {
  Span start = token.span;
  const Coercion *first = arrowCoercion();
  if (!accept(TokenKind::Semicolon))
    return first;
  descend();
  const Coercion *second = coercion();
  --depth;
  return make<ComposeCoercion>(start, first, second);
}

const Coercion *Grammar::arrowCoercion() {
  descend();
  Span start = token.span;
  const Coercion *result = tupleCoercion();
  if (accept(TokenKind::Arrow))
    result = make<ArrowCoercion>(start, result, arrowCoercion());
  --depth;
  return result;
}

const Coercion *Grammar::tupleCoercion() {
  Span start = token.span;
  const Coercion *first = coercionOperand();
  if (!accept(TokenKind::Star))
    return first;
  return make<TupleCoercion>(
      start, separated(TokenKind::Star, &Grammar::coercionOperand, {first}));
}

const Coercion *Grammar::coercionOperand() {
  Span start = token.span;
  if (atWord("fix") && peek().isName()) {
    advance();
    Name self = name(true, {});
    expect(TokenKind::Colon);
    const Type *sub = type();
    expectBelow();
    const Type *super = type();
    expect(TokenKind::Dot);
    return make<FixCoercion>(start, self, sub, super, coercion());
  }
  if (atWord("gen") && startsAtomicType(peek())) {
    use(Construct::GenInst, start);
    advance();
    List<Binder> bound = binders();
    return make<GenCoercion>(start, bound, coercion());
  }
  return atomicCoercion();
}

const Coercion *Grammar::atomicCoercion() {
  Span start = token.span;
  if (accept(TokenKind::LeftParen)) {
    const Coercion *inner = coercion();
    close(TokenKind::RightParen, start);
    return inner;
  }
  if (at(TokenKind::Fold) || at(TokenKind::Unfold) ||
      (token.isName() && peek().kind == TokenKind::LeftBracket))
    return bracketedCoercion();
  return make<NameCoercion>(start, name(token.isName(), "a coercion"));
}

const Coercion *Grammar::bracketedCoercion() {
  static constexpr std::pair<std::string_view, Primitive> primitives[] = {
      {"id", Primitive::Id},
      {"top", Primitive::Top},
      {"bot", Primitive::Bot},
      {"fold", Primitive::Fold},
      {"unfold", Primitive::Unfold}};
  Span start = token.span;
  for (auto [word, primitive] : primitives)
    if (token.symbol.text() == word) {
      advance();
      return make<PrimitiveCoercion>(start, primitive, bracketedType());
    }

  bool isInst = atWord("inst");
  if (!isInst && !atWord("auto"))
    unexpected("`id`, `top`, `bot`, `fold`, `unfold`, `inst` or `auto`");
  advance();
  Span opener = token.span;
  advance();
  const Type *left = type();
  if (isInst)
    expect(TokenKind::Comma);
  else
    expectBelow();
  const Type *right = type();
  close(TokenKind::RightBracket, opener);
  if (!isInst)
    return make<AutoCoercion>(start, left, right);
  use(Construct::GenInst, start);
  return make<InstCoercion>(start, left, right);
}

} // namespace subsume::syntax
