// Decoded text to tokens, one at a time, so that a large file needs no token
// buffer. A lexer is a small value: copy it to look ahead or to go back.
#pragma once

#include "frontend/Token.h"
#include "source/Decode.h"

namespace subsume {

class Lexer {
public:
  Lexer(FileId file, std::string_view text);

  /// Never fails: a mistake is a kind of token.
  Token next();

private:
  /// With the look-alikes that pasting brings made plain. 0 past the end.
  Character characterAt(uint32_t at) const;
  char32_t current() const { return characterAt(offset).code; }
  char32_t following() const;
  void advance() { offset += characterAt(offset).length; }
  bool accept(char32_t code);

  bool skipBlockComment();
  void skipLine();
  void skipDigits();
  TokenKind word(Symbol &symbol);
  TokenKind number();
  TokenKind string();
  TokenKind punctuation(Symbol &symbol);

  FileId file;
  std::string_view text;
  uint32_t offset = 0;
  /// Where the latest `.` token ended.
  uint32_t afterDot = Token::midLine;
};

} // namespace subsume
