#include "frontend/Lexer.h"

#include <vector>

namespace subsume {
namespace {

bool isDigit(char32_t code) { return code >= '0' && code <= '9'; }

bool isCapital(char32_t code) {
  if (code < 0x80)
    return code >= 'A' && code <= 'Z';
  return code >= U'Ά' && code <= U'Ϋ' && code != U'\u0387' && code != U'ΐ' &&
         code != U'Λ' && code != U'Π' && code != U'Σ';
}

bool isSmallLetter(char32_t code) {
  if (code < 0x80)
    return (code >= 'a' && code <= 'z') || code == '_';
  // The second range has the variants that TeX sets, such as ϕ and ϵ.
  return (code >= U'ά' && code <= U'ώ' && code != U'λ' && code != U'μ') ||
         (code >= U'ϐ' && code <= U'ϵ') || code == U'ΐ';
}

char32_t plainForm(char32_t code) {
  switch (code) {
  case U'\u00B5':
    return U'μ';
  case U'\u2212':
    return '-';
  case U'⩽':
  case U'≦':
    return U'≤';
  case U'⩾':
  case U'≧':
    return U'≥';
  case U'\u0085':
  case U'\u00A0':
  case U'\u1680':
  case U'\u2028':
  case U'\u2029':
  case U'\u202F':
  case U'\u205F':
  case U'\u2060':
  case U'\u3000':
  case U'\uFEFF':
    return ' ';
  default:
    return code >= U'\u2000' && code <= U'\u200B' ? ' ' : code;
  }
}

TokenKind kindOfSmallWord(Symbol word) {
  static const std::vector<TokenKind> bySymbol = [] {
    std::vector<TokenKind> table;
    for (TokenKind kind : reservedWords()) {
      size_t index = Symbol(spelling(kind)).index();
      table.resize(std::max(table.size(), index + 1), TokenKind::Lower);
      table[index] = kind;
    }
    return table;
  }();
  return word.index() < bySymbol.size() ? bySymbol[word.index()]
                                        : TokenKind::Lower;
}

TokenKind unicodeToken(char32_t code, Symbol &symbol) {
  struct Spelling {
    char32_t code;
    TokenKind kind;
    std::string_view word;
  };
  using enum TokenKind;
  static constexpr Spelling spellings[] = {{U'λ', Lambda},
                                           {U'Λ', BigLambda},
                                           {U'→', Arrow},
                                           {U'⇒', FatArrow},
                                           {U'×', Star},
                                           {U'∧', Ampersand},
                                           {U'≤', AtMost},
                                           {U'≥', AtLeast},
                                           {U'∀', Forall, "forall"},
                                           {U'∃', Exists, "exists"},
                                           {U'Π', Pi, "pi"},
                                           {U'Σ', Sigma, "sigma"},
                                           {U'μ', Mu, "mu"},
                                           {U'∂', Block, "block"},
                                           {U'⊤', Upper, "Top"},
                                           {U'⊥', Upper, "Bot"},
                                           {U'∞', Lower, "inf"}};
  for (const Spelling &candidate : spellings)
    if (candidate.code == code) {
      symbol = Symbol(candidate.word);
      return candidate.kind;
    }
  return Stray;
}

} // namespace

Lexer::Lexer(FileId file, std::string_view text) : file(file), text(text) {
  if (text.starts_with("#!"))
    skipLine();
}

Character Lexer::characterAt(uint32_t at) const {
  if (at >= text.size())
    return {};
  if ((text[at] & 0x80) == 0)
    return {static_cast<char32_t>(text[at]), 1};
  Character character = firstCharacter(text.substr(at));
  return {plainForm(character.code), character.length};
}

char32_t Lexer::following() const {
  return characterAt(offset + characterAt(offset).length).code;
}

bool Lexer::accept(char32_t code) {
  Character character = characterAt(offset);
  if (character.code == code)
    offset += character.length;
  return character.code == code;
}

void Lexer::skipLine() {
  offset = std::min(text.find('\n', offset), text.size());
}

bool Lexer::skipBlockComment() {
  size_t depth = 0;
  while (offset < text.size()) {
    char32_t code = current();
    advance();
    if (code == '{' && accept('-'))
      ++depth;
    else if (code == '-' && accept('}') && --depth == 0)
      return true;
  }
  return false;
}

Token Lexer::next() {
  Token token;
  uint32_t lineStart = offset == 0 ? 0 : Token::midLine;
  Character character;
  for (;;) {
    character = characterAt(offset);
    char32_t code = character.code;
    if (code == ' ' || (code >= '\t' && code <= '\f')) {
      offset += character.length;
      if (code == '\n')
        lineStart = offset;
    } else if (code == '-' && following() == '-') {
      skipLine();
    } else if (code == '{' && following() == '-') {
      Span opening{file, offset, offset + 1 + characterAt(offset + 1).length};
      if (!skipBlockComment())
        return {TokenKind::UnclosedComment, opening};
    } else {
      break;
    }
  }

  uint32_t begin = offset;
  if (lineStart != Token::midLine)
    token.indent = begin - lineStart;
  if (character.length == 0)
    token.kind = TokenKind::EndOfText;
  else if (isSmallLetter(character.code) || isCapital(character.code))
    token.kind = word(token.symbol);
  else if (isDigit(character.code))
    token.kind = number();
  else if (character.code == '"')
    token.kind = string();
  else
    token.kind = punctuation(token.symbol);
  token.span = {file, begin, offset};
  return token;
}

TokenKind Lexer::word(Symbol &symbol) {
  uint32_t begin = offset;
  bool capital = isCapital(current());
  for (Character next = characterAt(offset);
       isSmallLetter(next.code) || isCapital(next.code) || isDigit(next.code) ||
       next.code == '\'';
       next = characterAt(offset))
    offset += next.length;
  symbol = Symbol(text.substr(begin, offset - begin));
  return capital ? TokenKind::Upper : kindOfSmallWord(symbol);
}

void Lexer::skipDigits() {
  while (isDigit(current()) || (current() == '_' && isDigit(following())))
    ++offset;
}

TokenKind Lexer::number() {
  bool isProjection = offset == afterDot;
  skipDigits();
  if (isProjection)
    return TokenKind::Integer;
  uint32_t integerEnd = offset;
  if (current() == '.' && isDigit(following())) {
    advance();
    skipDigits();
  }
  uint32_t fractionEnd = offset;
  if (accept('e') || accept('E')) {
    if (!accept('-'))
      accept('+');
    if (isDigit(current()))
      skipDigits();
    else
      offset = fractionEnd;
  }
  return offset == integerEnd ? TokenKind::Integer : TokenKind::Real;
}

TokenKind Lexer::string() {
  bool escaped = false;
  for (++offset; offset < text.size() && text[offset] != '\n'; ++offset) {
    if (text[offset] == '"' && !escaped) {
      ++offset;
      return TokenKind::String;
    }
    escaped = text[offset] == '\\' && !escaped;
  }
  return TokenKind::UnclosedString;
}

TokenKind Lexer::punctuation(Symbol &symbol) {
  using enum TokenKind;
  char32_t code = current();
  advance();
  switch (code) {
  case '(':
    return LeftParen;
  case ')':
    return RightParen;
  case '[':
    return LeftBracket;
  case ']':
    return RightBracket;
  case '{':
    return LeftBrace;
  case '}':
    return RightBrace;
  case '^':
    return Caret;
  case ';':
    return Semicolon;
  case '*':
    return Star;
  case '%':
    return Percent;
  case '\\':
    return Lambda;
  case '.':
    afterDot = offset;
    return Dot;
  case ',':
    return accept(',') ? Merge : Comma;
  case '|':
    return accept('|') ? OrElse : Bar;
  case '&':
    return accept('&') ? AndAlso : Ampersand;
  case '+':
    return accept('+') ? Concat : Plus;
  case '-':
    return accept('>') ? Arrow : Minus;
  case '/':
    return accept('\\') ? BigLambda : Slash;
  case '!':
    return accept('=') ? NotEqual : Bang;
  case '>':
    return accept('=') ? GreaterEqual : Greater;
  case '<':
    return accept(':') ? Below : accept('=') ? LessEqual : Less;
  case ':':
    return accept('>') ? Above : accept('=') ? Assign : Colon;
  case '=':
    return accept('>') ? FatArrow : accept('=') ? Equal : Equals;
  default:
    return unicodeToken(code, symbol);
  }
}

} // namespace subsume
