// The words of the language.
#pragma once

#include "source/Source.h"
#include "support/Symbol.h"

#include <limits>

namespace subsume {

/// The order matters to the predicates of Token.
enum class TokenKind : uint8_t {
  // Names, by their first letter.
  Upper,
  Lower,
  // Reserved in types only.
  Forall,
  Exists,
  Pi,
  Sigma,
  Mu,
  By,
  Each,
  Some,
  // Reserved words that start a declaration.
  Import,
  Type,
  Data,
  Subtype,
  Assume,
  Def,
  Fun,
  Extend,
  Coercion,
  Print,
  Check,
  Ask,
  Fail,
  // The other reserved words.
  Calculus,
  Rec,
  And,
  Extends,
  Let,
  In,
  If,
  Then,
  Else,
  Case,
  Of,
  End,
  Fold,
  Unfold,
  For,
  Block,
  Pack,
  Unpack,
  Coerce,
  Probe,
  Typeof,
  True,
  False,
  // Punctuation.
  LeftParen,
  RightParen,
  LeftBracket,
  RightBracket,
  LeftBrace,
  RightBrace,
  Comma,
  Dot,
  Colon,
  Bar,
  Caret,
  Bang,
  Equals,
  Arrow,
  FatArrow,
  Lambda,
  BigLambda,
  Below,
  Above,
  Ampersand,
  Semicolon,
  Assign,
  Merge,
  OrElse,
  AndAlso,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Concat,
  Plus,
  Minus,
  Star,
  Slash,
  Percent,
  // `≤` and `≥`, which the parser reads by where they stand.
  AtMost,
  AtLeast,
  // Literals.
  Integer,
  Real,
  String,
  // Mistakes, which are reported when the parser meets them.
  Stray,
  UnclosedString,
  UnclosedComment,
  // After the last word.
  EndOfText
};

/// In ASCII. Empty for a kind of token that has many spellings.
std::string_view spelling(TokenKind kind);

std::vector<TokenKind> reservedWords();

struct Token {
  static constexpr uint32_t midLine = std::numeric_limits<uint32_t>::max();

  TokenKind kind = TokenKind::EndOfText;
  Span span;
  /// Of a name or a reserved word.
  Symbol symbol;
  /// Of the first token on a line. Only error recovery looks at layout.
  uint32_t indent = midLine;

  bool isTypeName() const { return kind <= TokenKind::Lower; }
  bool isName() const { return kind <= TokenKind::Some; }
  bool isVariable() const { return isName() && kind != TokenKind::Upper; }
  bool isReserved() const {
    return kind >= TokenKind::Forall && kind <= TokenKind::False;
  }
  bool startsDeclaration() const {
    return kind >= TokenKind::Import && kind <= TokenKind::Fail;
  }
};

} // namespace subsume
