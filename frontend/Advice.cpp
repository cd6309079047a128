#include "frontend/Advice.h"

#include <fmt/core.h>

namespace subsume {
namespace {

constexpr std::string_view lambdaAdvice =
    "a function is written `\\x. e`, or `\\(x : T). e`";
constexpr std::string_view caseAdvice =
    "a match is written `case e of | A x => ... | B => ... end`";
constexpr std::string_view commentAdvice =
    "a comment is `-- to the end of the line`, or `{- enclosed -}`";
constexpr std::string_view signatureAdvice =
    "a type is written in the definition: `def f (x : Int) : Int = ...`";
constexpr std::string_view dataAdvice =
    "alternatives are written `[A Int | B]` as a variant type, or `data T = A "
    "Int | B` in a nominal calculus";
constexpr std::string_view definitionAdvice =
    "a definition starts with `def`, or `def rec` if it is recursive";
constexpr std::string_view declarationAdvice =
    "a declaration starts with a keyword, such as `def`, `type`, `check` or "
    "`print`";

/// Applies where the parser wanted `wanted`, the text up to the last good token
/// ends with `before`, and the rest starts with `after`. An empty one matches
/// anything. The first habit that applies is given.
struct Habit {
  std::string_view wanted, before, after, advice;
};

constexpr Habit habits[] = {
    {"", "(", "*", commentAdvice},
    {"", "", "(*", commentAdvice},
    {"", "/", "/", commentAdvice},
    {"", "/", "*", commentAdvice},
    {"", "", "//", commentAdvice},
    {"", "", "/*", commentAdvice},
    {"", "", "::",
     "a type follows one colon, as in `def f (x : Int) : Int = ...`; lists are "
     "built with a constructor such as `Cons`"},
    {"", ":", ":",
     "a type follows one colon, as in `def f (x : Int) : Int = ...`"},
    {"", ";", ";", "nothing ends a declaration: leave out the `;;`"},
    {"", "", ";;", "nothing ends a declaration: leave out the `;;`"},
    {"an expression", ";", "", "nothing ends a declaration: leave out the `;`"},
    {"a declaration", "", ";", "nothing ends a declaration: leave out the `;`"},
    {"an expression", "<", ">", "inequality is written `!=`"},
    {"an expression", "/", "=", "inequality is written `!=`"},
    {"an expression", "", "fun", lambdaAdvice},
    {"an expression", "", ".",
     "`+`, `-`, `*` and `/` take `Real`s too, with no dot; a number starts "
     "with a digit"},
    {"an expression", "", "!", "negation is written `not b`"},
    {"an expression", "", "[",
     "there are no list literals: build a list from constructors, as in `Cons "
     "1 Nil`"},
    {"an expression", "", "print",
     "`print` is a declaration, not a function: it stands at the top level "
     "only"},
    {"a type", "", "|", dataAdvice},
    {"`.`", "", "->", lambdaAdvice},
    {"`.`", "", "=>", lambdaAdvice},
    {"`.`", "", "<:",
     "among several binders, one with a bound needs parentheses: `forall A (B "
     "<: T). U`"},
    {"`=>`", "", "->", "a branch is written `| pattern => e`"},
    {"`=>`", "", "=", "an equation is written `| patterns => e`"},
    {"`=>`", "", "|", "each pattern needs its own branch"},
    {"`end`", "", "->", caseAdvice},
    {"`end`", "", "=>", "each branch after the first starts with `|`"},
    {"`else`", "", "", "an `if` always has an `else`"},
    {"`then`", "", "=", "to compare, write `==`"},
    {"`=`", "", ":", "a field is given a value with `=`, as in `{x = 1}`"},
    {"`:`", "", "=", "a field is given a type with `:`, as in `{x : Int}`"},
    {"`:`", "", ")", "a parameter is `x` or `(x : T)`"},
    {"`:`", "", ",",
     "parameters are written one by one, as in `f (x : A) (y : B)`"},
    {"`)`", "", ", ",
     "parameters are written one by one, as in `f (x : A) (y : B)`"},
    {"`}`", "", ";", "fields are separated by `,`"},
    {"`<:` or `==`", "", "<", "subtyping is written `<:`"},
    {"`<:` or `==`", "", "=", "equivalence is written `==`"},
    {"`<:` or `==`", "", ":>", "turn the claim round, and write `<:`"},
    {"`<:` or `==`", "", ":",
     "to claim the type of a term, write `typeof(e) <: T`"},
    {"a declaration", "", "let", definitionAdvice},

    {"a declaration", "", "|", dataAdvice},
    {"a declaration", "", "of",
     "a constructor's fields follow it with no `of`, as in `Cons Int List`"},
    {"a declaration", "", "and",
     "`and` joins the definitions of `def rec`, `type rec`, `data` or `fun`; "
     "conjunction is `&&`"},
    {"a declaration", "", "^", "strings are joined with `++`"},
    {"a declaration", "", "calculus",
     "a file has one `calculus` line, before its declarations"},
};

std::optional<std::string> misspeltKeywordAdvice(const Token &token) {
  static constexpr std::string_view keywords[] = {
      "calculus", "import", "type",     "data",  "subtype", "assume", "def",
      "fun",      "extend", "coercion", "print", "check",   "ask",    "fail"};
  if (token.indent != 0 || !token.isName())
    return std::nullopt;
  std::string_view word = token.symbol.text();
  if (word == "val")
    return std::string(signatureAdvice);
  if (auto keyword = nearestName(word, keywords))
    return fmt::format("by {}, did you mean `{}`?", backquoted(word), *keyword);
  return std::nullopt;
}

/// Misspelt keywords, and those of other languages, are plain names here, so
/// the error comes some way after them.
std::optional<std::string> earlierWordAdvice(const TokenCursor &cursor) {
  Lexer lexer(
      {}, cursor.textOf({{}, cursor.declarationStart, cursor.token.span.end}));
  bool sawMatch = false;
  for (Token token = lexer.next(); token.kind != TokenKind::EndOfText;
       token = lexer.next()) {
    std::string_view word = token.symbol.text();
    sawMatch = sawMatch || word == "match";
    if (word == "function" || (word == "with" && sawMatch))
      return std::string(caseAdvice);
    if (word == "fn" || word == "lambda")
      return std::string(lambdaAdvice);
    if (word == "where")
      return "there is no `where`: write `let x = ... in e`";
    if (auto advice = misspeltKeywordAdvice(token))
      return advice;
  }
  return std::nullopt;
}

std::optional<std::string> reservedWordAdvice(const TokenCursor &cursor,
                                              std::string_view wanted) {
  using enum TokenKind;
  const Token &token = cursor.token;
  if (token.indent == 0)
    return std::nullopt;
  std::string word = backquoted(cursor.textOf(token.span));
  bool wantsName = wanted.ends_with("name") || wanted == "a label";
  if (wantsName && token.isReserved())
    return word + " is a reserved word";
  if (wanted == "a variable name" && token.kind == Upper)
    return "a name with a capital is a constructor: start this one with a "
           "small letter";
  if (wanted == "a constructor name" && token.kind == Lower)
    return "a constructor or tag starts with a capital letter";
  for (TokenKind head : {If, Fold, Unfold, Pack, Coerce, Probe, Mu, Forall})
    if (token.kind == head)
      return "as an argument, " + word + " and what follows need parentheses";
  return std::nullopt;
}

/// For a token that neither ends a declaration nor starts one.
std::optional<std::string> leftoverAdvice(const TokenCursor &cursor) {
  std::string_view declaration = cursor.text.substr(cursor.declarationStart);
  if (cursor.token.indent == 0)
    return std::string(declarationAdvice);
  if (declaration.starts_with("fun") || declaration.starts_with("extend"))
    return "equations are written `fun f : T | patterns => e | patterns => e`";
  if (cursor.at(TokenKind::Equals))
    return std::string(definitionAdvice) + "; to compare, write `==`";
  if (cursor.at(TokenKind::Colon))
    return std::string(signatureAdvice) + ", or on a term: `(e : T)`";
  return std::nullopt;
}

struct StrayCharacter {
  std::u32string_view codes;
  std::string_view name, advice;
};

constexpr StrayCharacter strayCharacters[] = {
    {U"“”„«»", "curly quote", "type a straight `\"`"},
    {U"‘’′", "curly quote", "type `'` in a name, and `\"` around a string"},
    {U"–—‐‑", "dash", "type `-`, or `--` for a comment"},
    {U"≠", "character", "type `!=`"},
    {U"≡≈≃≅", "character", "type `==`"},
    {U"≜≝≔", "character", "type `=`"},
    {U"⟶↦⇾", "arrow", "type `->` in a type, and `.` after a parameter"},
    {U"⟹", "arrow", "type `=>`"},
    {U"⊑⊆≼⪯", "character", "type `<:`"},
    {U"∩⊓⋀", "character", "type `&`"},
    {U"∨", "character", "type `||`"},
    {U"¬", "character", "type `not`"},
    {U"·⋅∗", "character", "type `*`"},
    {U"÷", "character", "type `/`"},
    {U"⟨⟩", "bracket", "type `(` and `)`"},
    {U"∣", "character", "type `|`"},
    {U"∶", "character", "type `:`"},
    {U"∏", "character", "type `pi`"},
    {U"∑", "character", "type `sigma`"},
    {U"𝜆", "character", "type `\\`"},
    {U"𝜇", "character", "type `mu`"},
    {U"ﬀﬁﬂﬃﬄ", "ligature", "type its letters one by one"},
    {U"₀₁₂₃₄₅₆₇₈₉", "subscript", "type a plain digit"},
    {U"'", "character",
     "a type variable has no quote, and a string is written `\"a\"`"},
    {U"`", "backquote",
     "a tag has no backquote, and a function stands before its arguments"},
    {U"#", "character", commentAdvice},
    {U"$", "character", "put the argument in parentheses"},
    {U"@", "character", "a type argument is written `e [T]`"},
    {U"~", "character", "type `-` for a negative number"},
};

} // namespace

std::optional<std::string> adviceFor(const TokenCursor &cursor,
                                     std::string_view wanted) {
  if (auto advice = earlierWordAdvice(cursor))
    return advice;
  std::string_view before = cursor.text.substr(0, cursor.previous.span.end);
  std::string_view after = cursor.text.substr(cursor.token.span.begin);
  bool atNextDeclaration =
      cursor.token.startsDeclaration() && cursor.token.indent == 0;
  for (const Habit &habit : habits)
    if ((habit.wanted.empty() || habit.wanted == wanted) &&
        before.ends_with(habit.before) &&
        (atNextDeclaration ? habit.after.empty()
                           : after.starts_with(habit.after)))
      return std::string(habit.advice);
  if (auto advice = reservedWordAdvice(cursor, wanted))
    return advice;
  return wanted == "a declaration" ? leftoverAdvice(cursor) : std::nullopt;
}

void rejectStray(std::string_view character, Span span) {
  char32_t code = firstCharacter(character).code;
  std::string number = fmt::format("U+{:04X}", static_cast<uint32_t>(code));
  if (isInvisible(code))
    reject(ErrorClass::Syntax, span, "stray invisible character " + number,
           {{"delete it"}});
  StrayCharacter stray{
      {},
      "character",
      "outside strings and comments, type Latin letters without accents, Greek "
      "letters, digits and the language's symbols"};
  for (const StrayCharacter &known : strayCharacters)
    if (known.codes.find(code) != std::u32string_view::npos)
      stray = known;
  reject(ErrorClass::Syntax, span,
         fmt::format("stray {} {}({})", stray.name,
                     code == '`' ? "" : backquoted(character) + " ", number),
         {{std::string(stray.advice)}});
}

} // namespace subsume
