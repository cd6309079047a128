#include "frontend/Recovery.h"

namespace subsume {
namespace {

using syntax::NameSpace;

/// A keyword in the middle of a line is more likely a part of the mistake, as
/// in `def f = fun x -> x`, than a new declaration. But a file in which `fail`
/// excuses the mistake is accepted, so there nothing may be lost.
bool resumesHere(const TokenCursor &cursor, const Token &first,
                 uint32_t errorOffset, bool underFail) {
  const Token &token = cursor.token;
  if (token.span.begin < errorOffset || token.span == first.span)
    return false;
  if (token.kind == TokenKind::UnclosedComment)
    return underFail || token.span.begin > errorOffset;
  if (!token.startsDeclaration())
    return false;
  bool startsLine = token.indent != Token::midLine;
  if (token.kind == TokenKind::Fun && token.span.begin == errorOffset)
    return startsLine &&
           (underFail ? token.indent == 0 : token.indent <= first.indent);
  TokenKind before = cursor.previous.kind;
  bool continues = before == TokenKind::Assume || before == TokenKind::Check ||
                   before == TokenKind::Ask;
  return startsLine ||
         (underFail && token.span.begin > errorOffset && !continues);
}

/// The name space in which the cursor's token is being declared, if it is, in a
/// declaration whose latest keyword is `keyword`.
std::optional<NameSpace> declaredSpace(const TokenCursor &cursor,
                                       TokenKind keyword) {
  const Token &before = cursor.previous;
  if (!cursor.token.isName())
    return std::nullopt;
  bool ofTypes = keyword == TokenKind::Type || keyword == TokenKind::Data;
  switch (before.kind) {
  case TokenKind::Type:
  case TokenKind::Data:
    return NameSpace::Type;
  case TokenKind::Def:
  case TokenKind::Fun:
  case TokenKind::Extend:
  case TokenKind::Assume:
  case TokenKind::Let:
    return NameSpace::Term;
  case TokenKind::Coercion:
    return NameSpace::Coercion;
  case TokenKind::Rec:
  case TokenKind::And:
    return ofTypes ? NameSpace::Type : NameSpace::Term;
  case TokenKind::Equals:
  case TokenKind::Bar:
    if (ofTypes && cursor.at(TokenKind::Upper))
      return NameSpace::Constructor;
    break;
  default:
    break;
  }
  // As in Haskell's `f x = ...` and ML's `val x = ...`.
  if (cursor.token.isVariable() &&
      (cursor.token.indent == 0 || (before.isVariable() && before.indent == 0)))
    return NameSpace::Term;
  return std::nullopt;
}

} // namespace

std::vector<syntax::DeclaredName> skipBrokenDeclaration(TokenCursor &cursor,
                                                        uint32_t errorOffset,
                                                        bool underFail) {
  std::vector<syntax::DeclaredName> names;
  Token first = cursor.token;
  TokenKind keyword = first.kind;
  for (; !cursor.at(TokenKind::EndOfText) &&
         !resumesHere(cursor, first, errorOffset, underFail);
       cursor.advance()) {
    if (cursor.token.startsDeclaration())
      keyword = cursor.token.kind;
    if (std::optional<NameSpace> space = declaredSpace(cursor, keyword))
      names.push_back({*space, {cursor.token.symbol, cursor.token.span}});
  }
  return names;
}

} // namespace subsume
