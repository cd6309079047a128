// The productions expr, head, arg and atom, but for the forms that bind names.

#include "frontend/Grammar.h"
#include "frontend/Literals.h"

namespace subsume::syntax {
namespace {

enum class Grouping : uint8_t { Left, Right, None };

struct Infix {
  TokenKind token;
  Operator op;
  int level; // loosest first
  Grouping grouping;
  std::optional<Construct> construct;
};

constexpr Infix infixes[] = {
    {TokenKind::Semicolon, Operator::Sequence, 0, Grouping::Right,
     Construct::Sequence},
    {TokenKind::Assign, Operator::Assign, 1, Grouping::None, Construct::Assign},
    {TokenKind::Merge, Operator::Merge, 2, Grouping::Left, Construct::Merge},
    {TokenKind::OrElse, Operator::Or, 3, Grouping::Right},
    {TokenKind::AndAlso, Operator::And, 4, Grouping::Right},
    {TokenKind::Equal, Operator::Equal, 5, Grouping::None},
    {TokenKind::NotEqual, Operator::NotEqual, 5, Grouping::None},
    {TokenKind::Less, Operator::Less, 5, Grouping::None},
    {TokenKind::LessEqual, Operator::LessEqual, 5, Grouping::None},
    {TokenKind::AtMost, Operator::LessEqual, 5, Grouping::None},
    {TokenKind::Greater, Operator::Greater, 5, Grouping::None},
    {TokenKind::GreaterEqual, Operator::GreaterEqual, 5, Grouping::None},
    {TokenKind::AtLeast, Operator::GreaterEqual, 5, Grouping::None},
    {TokenKind::Concat, Operator::Concat, 6, Grouping::Right},
    {TokenKind::Plus, Operator::Add, 7, Grouping::Left},
    {TokenKind::Minus, Operator::Subtract, 7, Grouping::Left},
    {TokenKind::Star, Operator::Multiply, 8, Grouping::Left},
    {TokenKind::Slash, Operator::Divide, 8, Grouping::Left},
    {TokenKind::Percent, Operator::Remainder, 8, Grouping::Left},
};

const Infix *infixFor(TokenKind kind) {
  for (const Infix &infix : infixes)
    if (infix.token == kind)
      return &infix;
  return nullptr;
}

void refuseChain(const Infix &first, const Token &next) {
  const Infix *second = infixFor(next.kind);
  if (second && second->level == first.level)
    reject(ErrorClass::Syntax, next.span,
           backquoted(spelling(first.op)) + " and " +
               backquoted(spelling(second->op)) + " do not chain",
           {{"add parentheses, or join two comparisons with `&&`"}});
}

} // namespace

std::string_view spelling(Operator op) {
  for (const Infix &infix : infixes)
    if (infix.op == op)
      return spelling(infix.token);
  internalError("unknown operator");
}

const Expr *Grammar::expressionAt(int level) {
  uint32_t outerDepth = depth;
  descend();
  Span start = token.span;
  const Expr *left = operand();
  for (const Infix *infix = infixFor(token.kind);
       infix && infix->level >= level; infix = infixFor(token.kind)) {
    Span operatorSpan = token.span;
    if (infix->construct)
      use(*infix->construct, operatorSpan);
    advance();
    const Expr *right =
        expressionAt(infix->level + (infix->grouping != Grouping::Right));
    left = make<BinaryExpr>(start, infix->op, operatorSpan, left, right);
    if (infix->grouping == Grouping::None)
      refuseChain(*infix, token);
    descend(); // A chain to the left deepens the tree too.
  }
  depth = outerDepth;
  return left;
}

bool Grammar::startsExpression(const Token &token) {
  using enum TokenKind;
  for (TokenKind kind : {Lambda, BigLambda, Block, For, Let, Unpack, If, Minus,
                         Fold, Unfold, Pack, Coerce, Probe})
    if (token.kind == kind)
      return true;
  return startsAtom(token);
}

const Expr *Grammar::operand() {
  switch (token.kind) {
  case TokenKind::Lambda:
    return lambda();
  case TokenKind::BigLambda:
  case TokenKind::Block:
    return typeLambda();
  case TokenKind::For:
    return forExpression();
  case TokenKind::Let:
    return letExpression();
  case TokenKind::Unpack:
    return unpackExpression();
  case TokenKind::If:
    return ifExpression();
  case TokenKind::Minus:
    return negation();
  default:
    return application();
  }
}

/// The minus sign binds more tightly than any operator.
const Expr *Grammar::negation() {
  Span start = token.span;
  advance();
  if (at(TokenKind::Integer) && negatesToLeastInt(textOf(token.span)))
    return make<LiteralExpr>(start, negativeInteger());
  descend();
  return make<NegateExpr>(start, operand());
}

const Expr *Grammar::ifExpression() {
  Span start = token.span;
  advance();
  const Expr *condition = expression();
  close(TokenKind::Then, start);
  const Expr *thenBranch = expression();
  close(TokenKind::Else, start);
  return make<IfExpr>(start, condition, thenBranch, expression());
}

const Expr *Grammar::application() {
  Span start = token.span;
  const Expr *function = startsAtom(token) ? atom() : head();
  for (;; descend()) {
    if (startsAtom(token))
      function = make<ApplyExpr>(start, function, atom());
    else if (at(TokenKind::LeftBracket) || at(TokenKind::Bang))
      function = typeArgument(start, function);
    else if (at(TokenKind::Lambda) || at(TokenKind::BigLambda))
      return make<ApplyExpr>(start, function, operand());
    else
      return function;
  }
}

/// A head that starts with a reserved word.
const Expr *Grammar::head() {
  Span start = token.span;
  if (accept(TokenKind::Fold) || accept(TokenKind::Unfold)) {
    bool folds = previous.kind == TokenKind::Fold;
    use(Construct::FoldTerm, start);
    const Type *written =
        at(TokenKind::LeftBracket) ? bracketedType() : nullptr;
    if (folds)
      return make<FoldExpr>(start, written, atom());
    return make<UnfoldExpr>(start, written, atom());
  }
  if (accept(TokenKind::Pack)) {
    use(Construct::Exists, start);
    const Type *hidden = bracketedType();
    return make<PackExpr>(start, hidden, atom());
  }
  if (accept(TokenKind::Coerce)) {
    use(Construct::CoercionTerm, start);
    const Coercion *applied = atomicCoercion();
    return make<CoerceExpr>(start, applied, atom());
  }
  if (!accept(TokenKind::Probe))
    unexpected("an expression");
  use(Construct::Probe, start);
  std::string_view caption = stringLiteral();
  return make<ProbeExpr>(start, caption, atom());
}

const Expr *Grammar::typeArgument(Span start, const Expr *function) {
  Span opener = token.span;
  if (accept(TokenKind::Bang)) {
    use(Construct::Incoherent, opener);
    return make<ForceExpr>(start, function, bracketedType());
  }
  advance();
  List<const Type *> arguments = types();
  close(TokenKind::RightBracket, opener);
  use(Construct::Forall, from(opener));
  return make<TypeApplyExpr>(start, function, arguments);
}

bool Grammar::startsAtom(const Token &token) {
  return startsAtomicPattern(token) || token.kind == TokenKind::LeftBrace ||
         token.kind == TokenKind::Case;
}

const Expr *Grammar::atom() {
  Span start = token.span;
  const Expr *subject = at(TokenKind::LeftParen)   ? parenthesised()
                        : at(TokenKind::LeftBrace) ? record()
                        : at(TokenKind::Case)      ? caseExpression()
                                                   : simpleAtom();
  while (accept(TokenKind::Dot))
    subject = projection(start, subject);
  return subject;
}

const Expr *Grammar::simpleAtom() {
  Span start = token.span;
  if (token.isVariable())
    return make<VariableExpr>(start, variableName());
  if (accept(TokenKind::Upper)) {
    use(Construct::Constructor, start);
    return make<ConstructorExpr>(start, Name{previous.symbol, start});
  }
  if (!startsAtom(token))
    unexpected("an expression");
  return make<LiteralExpr>(start, literal());
}

const Expr *Grammar::projection(Span start, const Expr *subject) {
  descend();
  Span selector = token.span;
  if (at(TokenKind::Integer)) {
    use(Construct::Tuple, selector);
    return make<ComponentExpr>(start, subject, smallInteger(), selector);
  }
  use(Construct::Record, selector);
  return make<FieldExpr>(start, subject, label());
}

const Expr *Grammar::parenthesised() {
  Span start = token.span;
  advance();
  if (accept(TokenKind::RightParen))
    return make<LiteralExpr>(start, Literal());
  const Expr *first = expressionAt(0);
  if (accept(TokenKind::Comma)) {
    List<const Expr *> components =
        separated(TokenKind::Comma, &Grammar::expression, {first});
    close(TokenKind::RightParen, start);
    use(Construct::Tuple, from(start));
    return make<TupleExpr>(start, components);
  }
  const Type *annotation = accept(TokenKind::Colon) ? type() : nullptr;
  close(TokenKind::RightParen, start);
  return annotation ? make<AnnotatedExpr>(start, first, annotation) : first;
}

const Expr *Grammar::record() {
  Span start = token.span;
  advance();
  std::vector<FieldValue> fields;
  if (!at(TokenKind::RightBrace))
    do {
      Name field = label();
      expect(TokenKind::Equals);
      fields.push_back({field, expression()});
    } while (accept(TokenKind::Comma));
  close(TokenKind::RightBrace, start);
  use(Construct::Record, from(start));
  return make<RecordExpr>(start, file.arena.copy(fields));
}

const Expr *Grammar::caseExpression() {
  Span start = token.span;
  use(Construct::Case, start);
  advance();
  const Expr *scrutinee = expression();
  close(TokenKind::Of, start);
  accept(TokenKind::Bar);
  std::vector<Branch> branches;
  if (!at(TokenKind::End))
    do {
      const Pattern *matched = pattern();
      expect(TokenKind::FatArrow);
      branches.push_back({matched, expression()});
    } while (accept(TokenKind::Bar));
  close(TokenKind::End, start);
  return make<CaseExpr>(start, scrutinee, file.arena.copy(branches));
}

} // namespace subsume::syntax
