// What the productions share: names, literals and bookkeeping.

#include "frontend/Grammar.h"

#include "frontend/Literals.h"
#include "support/DeepStack.h"

#include <fmt/core.h>

namespace subsume::syntax {

Name Grammar::name(bool acceptable, std::string_view wanted) {
  if (!acceptable)
    unexpected(wanted);
  advance();
  return {previous.symbol, previous.span};
}

Literal Grammar::literal() {
  if (at(TokenKind::String))
    return {.kind = LiteralKind::String, .string = stringLiteral()};
  Literal value{LiteralKind::Bool, at(TokenKind::True)};
  if (at(TokenKind::Integer))
    value = {.kind = LiteralKind::Int,
             .integer = integerValue(textOf(token.span), token.span)};
  else if (at(TokenKind::Real))
    value = {.kind = LiteralKind::Real,
             .real = realValue(textOf(token.span), token.span)};
  advance();
  return value;
}

Literal Grammar::negativeInteger() {
  if (!at(TokenKind::Integer))
    unexpected("an integer");
  std::string_view digits = textOf(token.span);
  int64_t value =
      negatesToLeastInt(digits) ? leastInt : -integerValue(digits, token.span);
  advance();
  return {.kind = LiteralKind::Int, .integer = value};
}

uint32_t Grammar::smallInteger() {
  if (!at(TokenKind::Integer))
    unexpected("an integer");
  int64_t value = integerValue(textOf(token.span), token.span);
  constexpr int64_t largest = 1'000'000'000;
  if (value > largest)
    reject(ErrorClass::Limit, token.span,
           fmt::format("this number may be at most {}", largest));
  advance();
  return static_cast<uint32_t>(value);
}

std::string_view Grammar::stringLiteral() {
  if (!at(TokenKind::String))
    unexpected("a string");
  std::string value = stringValue(textOf(token.span), token.span);
  advance();
  return file.arena.copyText(value);
}

void Grammar::use(Construct construct, Span span) {
  for (ConstructUse &earlier : uses)
    if (earlier.construct == construct) {
      if (span.begin < earlier.span.begin)
        earlier.span = span;
      return;
    }
  uses.push_back({construct, span});
}

void Grammar::descend() {
  if (++depth > maxNesting)
    throw StackExhausted();
  checkStackDepth();
}

} // namespace subsume::syntax
