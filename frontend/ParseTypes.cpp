// The productions type, atype, stage, tbinders, tgroup and prop.

#include "frontend/Grammar.h"

namespace subsume::syntax {

const Type *Grammar::typeAt(TypeLevel level) {
  descend();
  Span start = token.span;
  const Type *left = typeOperand();
  if (level <= TypeLevel::Product && at(TokenKind::Star))
    left = flatType(start, left, TypeLevel::Operand);
  if (level <= TypeLevel::Sum && at(TokenKind::Plus))
    left = sumType(start, left);
  if (level <= TypeLevel::Meet && at(TokenKind::Ampersand))
    left = flatType(start, left, TypeLevel::Sum);
  if (level <= TypeLevel::Arrow && accept(TokenKind::Arrow))
    left = make<ArrowType>(start, left, typeAt(TypeLevel::Arrow));
  --depth;
  return left;
}

/// The rest of `first * ...` or of `first & ...`.
const Type *Grammar::flatType(Span start, const Type *first,
                              TypeLevel partLevel) {
  TokenKind separator = token.kind;
  bool isTuple = separator == TokenKind::Star;
  use(isTuple ? Construct::Tuple : Construct::Meet, token.span);
  std::vector<const Type *> parts{first};
  while (accept(separator))
    parts.push_back(typeAt(partLevel));
  if (isTuple)
    return make<TupleType>(start, file.arena.copy(parts));
  return make<MeetType>(start, file.arena.copy(parts));
}

const Type *Grammar::sumType(Span start, const Type *left) {
  Span plus = token.span;
  use(Construct::Variant, plus);
  advance();
  const Type *right = typeAt(TypeLevel::Sum);
  const Constructor tags[] = {
      {{Symbol("Inl"), plus}, {file.arena.make(left), 1}},
      {{Symbol("Inr"), plus}, {file.arena.make(right), 1}}};
  return make<VariantType>(start, file.arena.copy(List<Constructor>(tags)));
}

const Type *Grammar::typeOperand() {
  Span start = token.span;
  switch (token.kind) {
  case TokenKind::Forall:
    use(Construct::Forall, start);
    return quantifiedType(Quantifier::Forall);
  case TokenKind::Exists:
    use(Construct::Exists, start);
    return quantifiedType(Quantifier::Exists);
  case TokenKind::Pi:
  case TokenKind::Sigma:
    use(Construct::Incoherent, start);
    return quantifiedType(at(TokenKind::Pi) ? Quantifier::Pi
                                            : Quantifier::Sigma);
  case TokenKind::Mu: {
    use(Construct::Mu, start);
    advance();
    Name variable = typeName();
    expect(TokenKind::Dot);
    return make<MuType>(start, variable, type());
  }
  default:
    return token.isTypeName() ? namedType(true) : atomicType();
  }
}

const Type *Grammar::quantifiedType(Quantifier quantifier) {
  Span start = token.span;
  advance();
  List<Binder> bound = binders();
  return make<QuantifiedType>(start, quantifier, bound, type());
}

const Type *Grammar::namedType(bool withArguments) {
  Name head = typeName();
  const Stage *headStage = at(TokenKind::Caret) ? stage() : nullptr;
  return make<NameType>(head.span, head, headStage,
                        withArguments ? atomicTypes() : List<const Type *>());
}

const Stage *Grammar::stage() {
  Stage result{token.span};
  advance();
  Span opener = token.span;
  bool parenthesised = accept(TokenKind::LeftParen);
  result.infinite = atWord("inf");
  Name variable = name(token.isTypeName(), "a stage name");
  if (!result.infinite)
    result.variable = variable;
  if (parenthesised) {
    if (accept(TokenKind::Plus))
      result.offset = smallInteger();
    close(TokenKind::RightParen, opener);
  }
  result.span = from(result.span);
  use(Construct::Stage, result.span);
  return file.arena.make(result);
}

bool Grammar::startsAtomicType(const Token &token) {
  return token.isTypeName() || token.kind == TokenKind::LeftParen ||
         token.kind == TokenKind::LeftBrace ||
         token.kind == TokenKind::LeftBracket;
}

const Type *Grammar::atomicType() {
  if (token.isTypeName())
    return namedType(false);
  if (at(TokenKind::LeftBrace))
    return recordType();
  if (at(TokenKind::LeftBracket))
    return variantType();
  Span start = token.span;
  if (!accept(TokenKind::LeftParen))
    unexpected("a type");
  const Type *inner = typeAt(TypeLevel::Arrow);
  if (accept(TokenKind::Comma))
    return typeList(start, inner);
  close(TokenKind::RightParen, start);
  return inner;
}

const Type *Grammar::typeList(Span start, const Type *first) {
  List<const Type *> all = separated(TokenKind::Comma, &Grammar::type, {first});
  close(TokenKind::RightParen, start);
  use(Construct::TypeList, from(start));
  return make<ListType>(start, all);
}

const Type *Grammar::recordType() {
  Span start = token.span;
  advance();
  std::vector<FieldType> fields;
  if (!at(TokenKind::RightBrace))
    do {
      Name field = label();
      expect(TokenKind::Colon);
      fields.push_back({field, type()});
    } while (accept(TokenKind::Comma));
  close(TokenKind::RightBrace, start);
  use(Construct::Record, from(start));
  return make<RecordType>(start, file.arena.copy(fields));
}

const Type *Grammar::variantType() {
  Span start = token.span;
  descend();
  advance();
  List<Constructor> tags;
  if (!at(TokenKind::RightBracket))
    tags = separated(TokenKind::Bar, &Grammar::constructor);
  close(TokenKind::RightBracket, start);
  --depth;
  use(Construct::Variant, from(start));
  return make<VariantType>(start, tags);
}

Constructor Grammar::constructor() {
  return {name(at(TokenKind::Upper), "a constructor name"), atomicTypes()};
}

List<const Type *> Grammar::atomicTypes() {
  if (!startsAtomicType(token))
    return {};
  std::vector<const Type *> all;
  while (startsAtomicType(token))
    all.push_back(atomicType());
  return file.arena.copy(all);
}

List<const Type *> Grammar::types() {
  return separated(TokenKind::Comma, &Grammar::type);
}

const Type *Grammar::bracketedType() {
  Span opener = token.span;
  expect(TokenKind::LeftBracket);
  const Type *inner = type();
  close(TokenKind::RightBracket, opener);
  return inner;
}

/// None or more.
List<Name> Grammar::typeNames() {
  std::vector<Name> names;
  while (token.isTypeName())
    names.push_back(typeName());
  return file.arena.copy(names);
}

/// With the dot that follows them.
List<Binder> Grammar::binders() {
  std::vector<Binder> groups;
  do {
    if (at(TokenKind::LeftParen)) {
      groups.push_back(
          binderGroup(TokenKind::LeftParen, TokenKind::RightParen));
      continue;
    }
    Name variable = typeName();
    groups.push_back({variable.span, {file.arena.make(variable), 1}});
    if (groups.size() == 1)
      optionalBound(groups.back());
  } while ((token.isTypeName() || at(TokenKind::LeftParen)) &&
           (groups.back().parenthesised || !groups.back().bound));
  expect(TokenKind::Dot);
  return file.arena.copy(groups);
}

Binder Grammar::binderGroup(TokenKind opener, TokenKind closer) {
  Span start = token.span;
  expect(opener);
  Binder binder{.span = start, .names = typeNames(), .parenthesised = true};
  if (binder.names.empty())
    unexpected("a type name");
  if (binder.names.size() == 1)
    optionalBound(binder);
  if (!binder.bound && accept(TokenKind::Bar)) {
    use(Construct::Constraint, previous.span);
    binder.props = separated(TokenKind::Comma, &Grammar::prop);
    if (accept(TokenKind::By))
      binder.witnesses = types();
  }
  close(closer, start);
  binder.span = from(start);
  return binder;
}

void Grammar::optionalBound(Binder &binder) {
  if (acceptBelow()) {
    binder.boundKind = BoundKind::Upper;
  } else if (accept(TokenKind::Above) || accept(TokenKind::AtLeast)) {
    use(Construct::LowerBound, previous.span);
    binder.boundKind = BoundKind::Lower;
  } else {
    return;
  }
  binder.bound = type();
  binder.span = from(binder.span);
}

const Prop *Grammar::prop() {
  descend();
  Span start = token.span;
  const Prop *result = nullptr;
  if (accept(TokenKind::Each)) {
    List<Binder> bound = binders();
    result = make<EachProp>(start, bound, prop());
  } else if (accept(TokenKind::Some)) {
    result = make<SomeProp>(
        start, binderGroup(TokenKind::LeftParen, TokenKind::RightParen));
  } else {
    const Type *left = type();
    Relation between = relation();
    result = make<RelationProp>(start, between, left, type());
  }
  --depth;
  return result;
}

Relation Grammar::relation() {
  if (acceptBelow())
    return Relation::Subtype;
  if (!accept(TokenKind::Equal))
    unexpected("`<:` or `==`");
  return Relation::Equal;
}

bool Grammar::acceptBelow() {
  return accept(TokenKind::Below) || accept(TokenKind::AtMost);
}

void Grammar::expectBelow() {
  if (!acceptBelow())
    unexpected("`<:`");
}

} // namespace subsume::syntax
