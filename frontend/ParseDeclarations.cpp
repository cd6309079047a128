// The productions file and decl. An error anywhere in a declaration is caught
// here, and takes its place in the tree.

#include "frontend/Grammar.h"
#include "frontend/Recovery.h"
#include "support/DeepStack.h"

#include <fmt/core.h>

namespace subsume::syntax {

void Grammar::calculusLine() {
  Span start = at(TokenKind::EndOfText) ? previous.span : token.span;
  file.calculus.span = start;
  try {
    if (at(TokenKind::UnclosedComment) || at(TokenKind::Stray))
      unexpected("`calculus`");
    if (accept(TokenKind::Calculus))
      file.calculus = name(token.isName(), "the name of a calculus");
  } catch (CompileError &error) {
    file.refusal = &file.diagnostics.emplace_back(std::move(error.diagnostic));
  }
}

void Grammar::declarations() {
  while (!at(TokenKind::EndOfText))
    file.decls.push_back(recovering(&Grammar::declaration, false));
}

void Grammar::loneClaim() {
  file.decls.push_back(recovering(&Grammar::wholeClaim, false));
}

void Grammar::loneExpression() {
  file.decls.push_back(recovering(&Grammar::wholeExpression, false));
}

Decl *Grammar::wholeClaim() {
  Span start = token.span;
  const Claim *asked = claim();
  if (!at(TokenKind::EndOfText))
    unexpected("the end of the claim");
  return make<AskClaimDecl>(start, asked);
}

Decl *Grammar::wholeExpression() {
  Span start = token.span;
  const Expr *value = expression();
  if (!at(TokenKind::EndOfText))
    unexpected("the end of the expression");
  return make<PrintDecl>(start, value);
}

const Decl *Grammar::recovering(Production production, bool underFail) {
  declarationStart = token.span.begin;
  const TokenCursor atStart = *this;
  uint32_t outerDepth = depth;
  try {
    descend();
    Decl *decl = (this->*production)();
    // What is left over belongs to this declaration, unless it starts a line.
    if (!token.startsDeclaration() && !at(TokenKind::EndOfText) &&
        !at(TokenKind::UnclosedComment) && (underFail || token.indent != 0))
      unexpected("a declaration");
    std::sort(uses.begin(), uses.end(), [](auto &a, auto &b) {
      return std::pair(a.span.begin, a.construct) <
             std::pair(b.span.begin, b.construct);
    });
    decl->constructs = file.arena.copy(uses);
    uses.clear();
    depth = outerDepth;
    return decl;
  } catch (CompileError &error) {
    file.diagnostics.push_back(std::move(error.diagnostic));
  } catch (const StackExhausted &) {
    file.diagnostics.push_back(
        {Severity::Error,
         ErrorClass::Limit,
         token.span,
         "this nests too deeply",
         {{fmt::format("the limit is {} levels, or fewer if memory is short",
                       maxNesting)}}});
  }
  uses.clear();
  depth = outerDepth;
  file.unfinished = at(TokenKind::EndOfText) || at(TokenKind::UnclosedComment);
  uint32_t errorOffset = token.span.begin;
  static_cast<TokenCursor &>(*this) = atStart;
  auto names = skipBrokenDeclaration(*this, errorOffset, underFail);
  Span whole =
      atStart.at(TokenKind::EndOfText) ? previous.span : atStart.token.span;
  return make<InvalidDecl>(whole, &file.diagnostics.back(),
                           file.arena.copy(names));
}

Decl *Grammar::declaration() {
  if (!token.startsDeclaration())
    unexpected("a declaration");
  Span start = token.span;
  advance();
  switch (previous.kind) {
  case TokenKind::Import:
    return importDeclaration();
  case TokenKind::Type: {
    bool recursive = accept(TokenKind::Rec);
    if (recursive)
      use(Construct::TypeRec, from(start));
    return make<TypeDecl>(start, recursive,
                          group(recursive, &Grammar::typeDefinition));
  }
  case TokenKind::Data:
    use(Construct::Data, start);
    return make<DataDecl>(start,
                          separated(TokenKind::And, &Grammar::dataDefinition));
  case TokenKind::Subtype: {
    use(Construct::Extends, start);
    Name sub = typeName();
    expectBelow();
    return make<SubtypeDecl>(start, sub, typeName());
  }
  case TokenKind::Assume:
    return assumeDeclaration(start);
  case TokenKind::Def: {
    bool recursive = accept(TokenKind::Rec);
    return make<DefDecl>(start, recursive, group(recursive, &Grammar::binding));
  }
  case TokenKind::Fun:
  case TokenKind::Extend: {
    use(Construct::Overloading, start);
    bool extends = previous.kind == TokenKind::Extend;
    return make<FunDecl>(start, extends,
                         separated(TokenKind::And, &Grammar::funDefinition));
  }
  case TokenKind::Coercion: {
    use(Construct::CoercionTerm, start);
    Name defined = name(token.isName(), "a coercion name");
    expect(TokenKind::Equals);
    return make<CoercionDecl>(start, defined, coercion());
  }
  case TokenKind::Print:
    return make<PrintDecl>(start, expression());
  case TokenKind::Check: {
    // `not` is the name of a type where no claim can follow it.
    bool negated =
        atWord("not") && (startsAtomicType(peek()) || peek().isReserved());
    if (negated)
      advance();
    return make<CheckDecl>(start, negated, claim());
  }
  case TokenKind::Ask:
    return askDeclaration(start);
  default:
    return failDeclaration(start);
  }
}

Decl *Grammar::importDeclaration() {
  Span start = previous.span;
  if (!at(TokenKind::String))
    return make<ImportDecl>(
        start, false,
        name(token.isName(), "a library name or a path in quotes"));
  Symbol path(stringLiteral());
  return make<ImportDecl>(start, true, Name{path, previous.span});
}

Decl *Grammar::assumeDeclaration(Span start) {
  if (accept(TokenKind::Type)) {
    Name assumed = typeName();
    const Type *bound = nullptr;
    if (acceptBelow()) {
      use(Construct::BoundedAssume, previous.span);
      bound = type();
    }
    return make<AssumeTypeDecl>(start, assumed, bound);
  }
  Name assumed = variableName();
  expect(TokenKind::Colon);
  return make<AssumeValueDecl>(start, assumed, type());
}

Decl *Grammar::askDeclaration(Span start) {
  if (atWord("normal") && startsExpression(peek())) {
    advance();
    return make<AskNormalDecl>(start, expression());
  }
  if (const Claim *special = keywordClaim())
    return make<AskClaimDecl>(start, special);
  Operand left = claimOperand();
  if (at(TokenKind::Below) || at(TokenKind::AtMost) || at(TokenKind::Equal))
    return make<AskClaimDecl>(start, relationClaim(left));
  return make<AskTypeDecl>(start, left);
}

Decl *Grammar::failDeclaration(Span start) {
  std::optional<ErrorClass> expected = errorClassNamed(token.symbol.text());
  if (!expected) {
    std::string classes;
    for (std::string_view errorClass : errorClassNames())
      classes += fmt::format(" {}", errorClass);
    reject(ErrorClass::Syntax, token.span,
           "expected a class of error after `fail`",
           {{"the classes are:" + classes}});
  }
  advance();
  // No `fail` excuses a comment that swallows the rest of the file.
  if (at(TokenKind::EndOfText) || at(TokenKind::UnclosedComment))
    unexpected("a declaration");
  return make<FailDecl>(start, *expected,
                        recovering(&Grammar::declaration, true));
}

TypeDefinition Grammar::typeDefinition() {
  TypeDefinition definition{token.span, typeName(), typeNames()};
  expect(TokenKind::Equals);
  definition.body = type();
  definition.span = from(definition.span);
  return definition;
}

DataDefinition Grammar::dataDefinition() {
  DataDefinition definition{token.span, typeName(), typeNames()};
  if (accept(TokenKind::Extends)) {
    use(Construct::Extends, previous.span);
    definition.bases = separated(TokenKind::Comma, &Grammar::typeName);
  }
  if (accept(TokenKind::Equals)) {
    accept(TokenKind::Bar);
    definition.constructors = separated(TokenKind::Bar, &Grammar::constructor);
  }
  definition.span = from(definition.span);
  return definition;
}

FunDefinition Grammar::funDefinition() {
  FunDefinition definition{token.span, variableName()};
  if (accept(TokenKind::Colon))
    definition.signature = type();
  std::vector<Equation> equations;
  while (accept(TokenKind::Bar)) {
    Equation equation{previous.span, atomicPatterns()};
    expect(TokenKind::FatArrow);
    equation.body = expression();
    equation.span = from(equation.span);
    equations.push_back(equation);
  }
  definition.equations = file.arena.copy(equations);
  definition.span = from(definition.span);
  return definition;
}

} // namespace subsume::syntax
