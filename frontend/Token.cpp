#include "frontend/Token.h"

#include <iterator>

namespace subsume {

std::string_view spelling(TokenKind kind) {
  static constexpr std::string_view spellings[] = {
      // Names and reserved words.
      "", "", "forall", "exists", "pi", "sigma", "mu", "by", "each", "some",
      "import", "type", "data", "subtype", "assume", "def", "fun", "extend",
      "coercion", "print", "check", "ask", "fail", "calculus", "rec", "and",
      "extends", "let", "in", "if", "then", "else", "case", "of", "end", "fold",
      "unfold", "for", "block", "pack", "unpack", "coerce", "probe", "typeof",
      "true", "false",
      // Punctuation.
      "(", ")", "[", "]", "{", "}", ",", ".", ":", "|", "^", "!", "=", "->",
      "=>", "\\", "/\\", "<:", ":>", "&", ";", ":=", ",,", "||", "&&",
      "==", "!=", "<", "<=", ">", ">=", "++", "+", "-", "*", "/", "%"};
  static_assert(std::size(spellings) == static_cast<size_t>(TokenKind::AtMost));
  return kind < TokenKind::AtMost ? spellings[static_cast<size_t>(kind)] : "";
}

std::vector<TokenKind> reservedWords() {
  std::vector<TokenKind> kinds;
  for (int kind = static_cast<int>(TokenKind::Forall);
       kind <= static_cast<int>(TokenKind::False); ++kind)
    kinds.push_back(static_cast<TokenKind>(kind));
  return kinds;
}

} // namespace subsume
