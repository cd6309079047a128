// The forms of expr that bind names, and the productions binding, param, pat
// and apat.

#include "frontend/Grammar.h"

namespace subsume::syntax {

const Expr *Grammar::lambda() {
  Span start = token.span;
  advance();
  List<Param> bound = params(false);
  if (bound.empty())
    unexpected("a variable name");
  if (bound.size() == 1 && previous.isVariable() && accept(TokenKind::Colon)) {
    List<const Type *> written = types();
    Param param = bound[0];
    param.span = from(param.span);
    param.type = written[0];
    if (written.size() > 1) {
      use(Construct::LambdaAlternatives, param.span);
      expect(TokenKind::Dot);
      return make<AlternativesExpr>(start, param.name, written, expression());
    }
    bound = {file.arena.make(param), 1};
  }
  expect(TokenKind::Dot);
  return make<LambdaExpr>(start, bound, expression());
}

/// `/\` or `block`.
const Expr *Grammar::typeLambda() {
  Span start = token.span;
  bool isBlock = at(TokenKind::Block);
  use(isBlock ? Construct::Incoherent : Construct::Forall, start);
  advance();
  List<Binder> bound = binders();
  if (isBlock)
    return make<BlockExpr>(start, bound, expression());
  return make<TypeLambdaExpr>(start, bound, expression());
}

const Expr *Grammar::forExpression() {
  Span start = token.span;
  use(Construct::For, start);
  advance();
  Name variable = typeName();
  expect(TokenKind::In);
  List<const Type *> alternatives = types();
  expect(TokenKind::Dot);
  return make<ForExpr>(start, variable, alternatives, expression());
}

const Expr *Grammar::letExpression() {
  Span start = token.span;
  advance();
  bool recursive = accept(TokenKind::Rec);
  if (recursive || token.isVariable() || !startsAtomicPattern(token)) {
    List<Binding> bindings = group(recursive, &Grammar::binding);
    close(TokenKind::In, start);
    return make<LetExpr>(start, recursive, bindings, expression());
  }
  const Pattern *matched = atomicPattern();
  use(Construct::PatternLet, from(start));
  expect(TokenKind::Equals);
  const Expr *value = expression();
  close(TokenKind::In, start);
  return make<LetPatternExpr>(start, matched, value, expression());
}

const Expr *Grammar::unpackExpression() {
  Span start = token.span;
  use(Construct::Exists, start);
  advance();
  expect(TokenKind::LeftBracket);
  List<Name> hidden = typeNames();
  if (hidden.empty())
    unexpected("a type name");
  expect(TokenKind::RightBracket);
  Name variable = variableName();
  expect(TokenKind::Equals);
  const Expr *package = expression();
  close(TokenKind::In, start);
  return make<UnpackExpr>(start, hidden, variable, package, expression());
}

Binding Grammar::binding() {
  Binding result{token.span, variableName(), params(true)};
  if (accept(TokenKind::Colon))
    result.result = type();
  expect(TokenKind::Equals);
  result.body = expression();
  result.span = from(result.span);
  return result;
}

/// None or more.
List<Param> Grammar::params(bool allowTypes) {
  std::vector<Param> all;
  for (;;) {
    if (token.isVariable()) {
      all.push_back({ParamKind::Variable, token.span, variableName()});
    } else if (at(TokenKind::LeftParen)) {
      parenthesisedParams(all);
    } else if (allowTypes && at(TokenKind::LeftBracket)) {
      const Binder *binder = file.arena.make(
          binderGroup(TokenKind::LeftBracket, TokenKind::RightBracket));
      use(Construct::Forall, binder->span);
      all.push_back(
          {.kind = ParamKind::Types, .span = binder->span, .binder = binder});
    } else {
      return file.arena.copy(all);
    }
  }
}

void Grammar::parenthesisedParams(std::vector<Param> &params) {
  Span start = token.span;
  advance();
  if (accept(TokenKind::RightParen)) {
    params.push_back({ParamKind::Unit, from(start)});
    return;
  }
  size_t first = params.size();
  do
    params.push_back({ParamKind::Variable, start, variableName()});
  while (token.isVariable());
  expect(TokenKind::Colon);
  const Type *shared = type();
  close(TokenKind::RightParen, start);
  for (Param &param : std::span(params).subspan(first)) {
    param.span = from(start);
    param.type = shared;
  }
}

const Pattern *Grammar::pattern() {
  Span start = token.span;
  if (accept(TokenKind::Minus))
    return make<LiteralPattern>(start, negativeInteger());
  if (!accept(TokenKind::Upper))
    return atomicPattern();
  use(Construct::Constructor, start);
  Name tag{previous.symbol, start};
  return make<ConstructorPattern>(start, tag, atomicPatterns());
}

bool Grammar::startsAtomicPattern(const Token &token) {
  switch (token.kind) {
  case TokenKind::Integer:
  case TokenKind::Real:
  case TokenKind::String:
  case TokenKind::True:
  case TokenKind::False:
  case TokenKind::LeftParen:
    return true;
  default:
    return token.isName();
  }
}

const Pattern *Grammar::atomicPattern() {
  Span start = token.span;
  if (at(TokenKind::LeftParen))
    return parenthesisedPattern();
  if (atWord("_")) {
    advance();
    return make<WildcardPattern>(start);
  }
  if (token.isVariable())
    return make<VariablePattern>(start, variableName());
  if (accept(TokenKind::Upper)) {
    use(Construct::Constructor, start);
    return make<ConstructorPattern>(start, Name{previous.symbol, start});
  }
  if (!startsAtomicPattern(token))
    unexpected("a pattern");
  return make<LiteralPattern>(start, literal());
}

const Pattern *Grammar::parenthesisedPattern() {
  Span start = token.span;
  advance();
  if (accept(TokenKind::RightParen))
    return make<LiteralPattern>(start, Literal());
  descend();
  const Pattern *first = pattern();
  List<const Pattern *> components;
  const Type *annotation = nullptr;
  if (accept(TokenKind::Comma))
    components = separated(TokenKind::Comma, &Grammar::pattern, {first});
  else if (accept(TokenKind::Colon))
    annotation = type();
  close(TokenKind::RightParen, start);
  --depth;
  if (annotation)
    return make<AnnotatedPattern>(start, first, annotation);
  if (components.empty())
    return first;
  use(Construct::Tuple, from(start));
  return make<TuplePattern>(start, components);
}

/// None or more.
List<const Pattern *> Grammar::atomicPatterns() {
  std::vector<const Pattern *> all;
  while (startsAtomicPattern(token))
    all.push_back(atomicPattern());
  return file.arena.copy(all);
}

} // namespace subsume::syntax
