// The parser's place in the text: the current token, and the ways to take it or
// to refuse it.
#pragma once

#include "frontend/Lexer.h"
#include "source/Diagnostic.h"

namespace subsume {

class TokenCursor {
public:
  TokenCursor(FileId file, std::string_view text)
      : text(text), lexer(file, text) {
    token = lexer.next();
    previous.span = {file};
  }

  bool at(TokenKind kind) const { return token.kind == kind; }
  /// For the words that are special only where the grammar shows them.
  bool atWord(std::string_view word) const {
    return at(TokenKind::Lower) && token.symbol.text() == word;
  }
  Token peek() const { return Lexer(lexer).next(); }
  std::string_view textOf(Span span) const {
    return text.substr(span.begin, span.end - span.begin);
  }

  void advance() {
    previous = token;
    token = lexer.next();
  }
  bool accept(TokenKind kind) {
    if (!at(kind))
      return false;
    advance();
    return true;
  }
  void expect(TokenKind kind);
  /// Expects the token that ends what `opener` began.
  void close(TokenKind kind, Span opener);

  /// Rejects the current token, in place of which the grammar wants `wanted`.
  [[noreturn]] void unexpected(std::string_view wanted, Span opener = {}) const;

  std::string_view text;
  Token token;
  Token previous;
  /// Where the declaration being read starts.
  uint32_t declarationStart = 0;

private:
  Lexer lexer;
};

} // namespace subsume
