// Files as people save them, and how a place in one is shown.

#include "frontend/Lexer.h"
#include "source/Decode.h"
#include "source/Render.h"
#include "tests/frontend/Parsed.h"

using namespace subsume;
using subsume::test::Parsed;
using subsume::test::repeated;

namespace {

std::string utf16(std::u16string_view text, bool bigEndian) {
  std::string bytes;
  for (char16_t unit : text)
    for (int shift : {bigEndian ? 8 : 0, bigEndian ? 0 : 8})
      bytes += static_cast<char>(unit >> shift);
  return bytes;
}

std::vector<TokenKind> tokensOf(std::string_view text) {
  std::vector<TokenKind> kinds;
  Lexer lexer({}, text);
  do
    kinds.push_back(lexer.next().kind);
  while (kinds.back() != TokenKind::EndOfText);
  return kinds;
}

std::string rendered(const std::string &text) {
  Parsed parsed(text);
  return renderDiagnostic(parsed.sources, parsed.file.diagnostics.at(0));
}

} // namespace

TEST_CASE("every encoding reads as the clean text") {
  const std::string clean = "print \"λé😀\"\nprint 2\n";
  CHECK(decodeSource("\xEF\xBB\xBF" + clean) == clean);
  for (bool bigEndian : {false, true}) {
    CHECK(decodeSource(utf16(u"\uFEFFprint \"λé😀\"\r\nprint 2\r\n",
                             bigEndian)) == clean);
    CHECK(decodeSource(utf16(u"print \"λé😀\"\nprint 2\n", bigEndian)) ==
          clean);
  }
  CHECK(decodeSource("\xB5 a. a \xD7 a -- R\xE9my \x93\x80\x94") ==
        "µ a. a × a -- Rémy “€”");
  CHECK(decodeSource("\xB5s. s\xD7\xB5t. \xE9\xA0\xBB") ==
        "µs. s×µt. é\u00A0»");
  CHECK(decodeSource("λ \xE9") == "λ é");
  CHECK(decodeSource("a\rb\r\n\r\r\nc\r") == "a\nb\n\n\nc\n");
}

TEST_CASE("what pasting brings reads as what was meant") {
  CHECK(tokensOf("µa.\u00A0a\u2009−>\u3000b ⩽ c ≦ d ⩾ e ≧ −1 −− note") ==
        tokensOf("μa. a -> b ≤ c ≤ d ≥ e ≥ -1"));
  CHECK(
      tokensOf("λ Λ → ⇒ × ∧ ∀ ∃ Π Σ μ ⊤ ⊥ ∞ ∂") ==
      tokensOf("\\ /\\ -> => * & forall exists pi sigma mu Top Bot inf block"));
  CHECK(tokensOf("#!/usr/bin/env subsume\nα' Γ1 {- a {- b -} -- -} τ_2") ==
        tokensOf("a A a"));
}

TEST_CASE("columns count characters, however long the line") {
  SourceFile file("", "a\n" + repeated("λ→", 500) + "x");
  CHECK(file.position(file.text().size() - 1).line == 2);
  CHECK(file.position(file.text().size() - 1).column == 1001);
  CHECK(file.position(1).column == 2);
}

TEST_CASE("the mark stands under the span") {
  CHECK(rendered("print\t\"日本\" λ)") ==
        "t.sub:1:13: error[syntax]: expected a variable name, but found `)`\n"
        "    1 | print    \"日本\" λ)\n"
        "      |                  ^\n");
}

TEST_CASE("a long line is cut around the span") {
  std::string text = rendered("print " + repeated("1 + ", 10'000) + ") " +
                              repeated("+ 1", 10'000));
  CHECK(text.size() < 400);
  CHECK(text.find("...1 + 1") != std::string::npos);
  CHECK(text.find("+ ) + 1") != std::string::npos);
}

TEST_CASE("source text cannot steer the terminal") {
  CHECK(rendered("print \"\x1B[2J\" )").find('\x1B') == std::string::npos);
}

TEST_CASE("a near name is suggested, and a far one is not") {
  const std::string_view names[] = {"length", "String", "x", "map"};
  CHECK(nearestName("lenght", names) == "length");
  CHECK(nearestName("string", names) == "String");
  CHECK(!nearestName("y", names));
  CHECK(!nearestName("filter", names));
}
