// Going on after an error, and the limits of the parser.

#include "frontend/Token.h"
#include "source/Render.h"
#include "tests/frontend/Parsed.h"

#include <random>

using namespace subsume;
using namespace subsume::syntax;
using subsume::test::Parsed;
using subsume::test::repeated;

namespace {

std::vector<DeclKind> kindsOf(const std::string &text) {
  Parsed parsed(text);
  std::vector<DeclKind> kinds;
  for (const Decl *decl : parsed.file.decls)
    kinds.push_back(decl->kind);
  return kinds;
}

} // namespace

TEST_CASE("parsing goes on at the next declaration") {
  using enum DeclKind;
  CHECK(kindsOf("def x =\ndef y = (\nprint 1") ==
        std::vector{Invalid, Invalid, Print});
  CHECK(kindsOf("def f =\n  fun x -> x\nprint 1") ==
        std::vector{Invalid, Print});
  CHECK(kindsOf("print 1\nlet x = 2 in print x") ==
        std::vector{Print, Invalid});
  CHECK(kindsOf("print 1 )\nprint 2") == std::vector{Invalid, Print});
}

TEST_CASE("`fail syntax` excuses one declaration and hides no other") {
  using enum DeclKind;
  CHECK(kindsOf("fail syntax print a < b < c check A <: B") ==
        std::vector{Fail, Check});
  CHECK(kindsOf("fail syntax def x =\n  check A <: B") ==
        std::vector{Fail, Check});
  CHECK(kindsOf("fail syntax def type = 1\nprint 1") ==
        std::vector{Fail, Print});
  CHECK(kindsOf("fail syntax print ( {- \ncheck A <: B") ==
        std::vector{Fail, Invalid});
  CHECK(kindsOf("fail syntax {- \ncheck A <: B").back() == Invalid);
  CHECK(kindsOf("fail syntax") == std::vector{Invalid});
}

TEST_CASE("a broken declaration keeps the names that it declares") {
  Parsed parsed("data T = A of Int | B and U = C");
  std::string names;
  for (auto [space, name] : parsed.file.decls.at(0)->as<InvalidDecl>().names)
    names += name.symbol.str() + (space == NameSpace::Type ? ":type " : " ");
  CHECK(names == "T:type A B U:type C ");
}

TEST_CASE("an entry is unfinished only if more text could mend it") {
  auto unfinished = [](const std::string &text) {
    Sources sources;
    return parseEntry(sources, sources.add("", text)).unfinished;
  };
  CHECK(unfinished("def x ="));
  CHECK(unfinished("case x of | A => 1"));
  CHECK(unfinished("1 {- open"));
  CHECK(!unfinished("1 + 2"));
  CHECK(!unfinished("def x = )"));
}

TEST_CASE("each kind of phrase nests 200,000 deep") {
  struct Nesting {
    std::string start, open, middle, close;
  };
  auto [start, open, middle, close] = GENERATE(
      Nesting{"ask ", "mu a. (Int -> ", "a", ")"},
      Nesting{"ask ", "{x : [A ", "Int", "]}"},
      Nesting{"print ", "Cons 1 (", "Nil", ")"},
      Nesting{"print ", "let x = 1 in ", "x", ""},
      Nesting{"print ", "", "1", " + 1"}, Nesting{"fun f | ", "(S ", "Z", ")"},
      Nesting{"coercion c = ", "(c -> ", "c", ")"});
  constexpr size_t depth = 200'000;
  std::string text =
      start + repeated(open, depth) + middle + repeated(close, depth);
  CHECK(Parsed(start.starts_with("fun") ? text + " => 1" : text)
            .errors()
            .empty());
}

TEST_CASE("past its limits the parser refuses, briefly") {
  Parsed deep("print " + repeated("-(", maxNesting / 2) + "1\nprint 2");
  REQUIRE(deep.file.decls.size() == 2);
  const Diagnostic &error = *deep.file.decls[0]->as<InvalidDecl>().diagnostic;
  CHECK(error.errorClass == ErrorClass::Limit);
  CHECK(renderDiagnostic(deep.sources, error).size() < 500);

  Parsed large(std::string(maxSourceBytes + 1, ' '));
  REQUIRE(large.file.refusal);
  CHECK(large.file.refusal->errorClass == ErrorClass::Limit);

  Parsed binary(std::string("\177ELF\2\1\1\0\0\0\0\0", 12));
  CHECK(binary.errors() ==
        "t.sub:1:1: this is a binary file, not source text\n");
}

TEST_CASE("any soup of tokens parses to declarations in order") {
  std::vector<std::string> words = {"x",  "A",  "1",  "2.5", "\"s\"",  "\"",
                                    "{-", "-}", "\n", "“",   "syntax", "not"};
  for (int kind = 0; kind < static_cast<int>(TokenKind::AtMost); ++kind)
    words.emplace_back(spelling(static_cast<TokenKind>(kind)));
  std::mt19937 random(1);
  for (int round = 0; round < 3000; ++round) {
    std::string text;
    for (size_t count = random() % 25; count > 0; --count)
      text += words[random() % words.size()] + " ";
    INFO(text);
    Parsed parsed(text);
    uint32_t reached = 0;
    for (const Decl *decl : parsed.file.decls) {
      REQUIRE(reached <= decl->span.begin);
      REQUIRE(decl->span.begin < decl->span.end);
      reached = decl->span.end;
    }
    for (const Diagnostic &error : parsed.file.diagnostics)
      REQUIRE(renderDiagnostic(parsed.sources, error).starts_with("t.sub:"));
  }
}
