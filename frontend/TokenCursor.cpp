#include "frontend/TokenCursor.h"

#include "frontend/Advice.h"

#include <fmt/core.h>

namespace subsume {

void TokenCursor::expect(TokenKind kind) {
  if (!accept(kind))
    unexpected(backquoted(spelling(kind)));
}

void TokenCursor::close(TokenKind kind, Span opener) {
  if (!accept(kind))
    unexpected(backquoted(spelling(kind)), opener);
}

void TokenCursor::unexpected(std::string_view wanted, Span opener) const {
  if (at(TokenKind::Stray))
    rejectStray(textOf(token.span), token.span);
  if (at(TokenKind::UnclosedComment))
    reject(ErrorClass::Syntax, token.span, "this comment is never closed",
           {{"end it with `-}`; comments nest, so each `{-` needs its own"}});
  if (at(TokenKind::UnclosedString))
    reject(ErrorClass::Syntax, token.span,
           "this string is not closed on its line",
           {{R"(end it with `"`, and write a line break in it as `\n`)"}});

  std::vector<Note> notes;
  if (std::optional<std::string> advice = adviceFor(*this, wanted))
    notes.push_back({*advice});
  else if (opener.known())
    notes.push_back({"to go with this " + backquoted(textOf(opener)), opener});
  else if (token.startsDeclaration() && token.indent == 0 &&
           previous.span.end > declarationStart)
    notes.push_back({"the declaration before it stops short", previous.span});

  Span span = token.span;
  std::string found = backquoted(textOf(span));
  if (at(TokenKind::EndOfText)) {
    span.begin = span.end = previous.span.end;
    found = "the end of the input";
  }
  // In the middle of a line, another declaration is not what the user lacks.
  bool isLeftOver = wanted == "a declaration" &&
                    token.indent == Token::midLine && !at(TokenKind::EndOfText);
  reject(ErrorClass::Syntax, span,
         isLeftOver ? "unexpected " + found
                    : fmt::format("expected {}, but found {}", wanted, found),
         std::move(notes));
}

} // namespace subsume
