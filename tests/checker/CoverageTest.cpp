// The coverage check against trying every value.

#include "tests/checked/Checked.h"
#include "tests/harness/Catch.h"

#include <fmt/core.h>
#include <random>

using namespace subsume;

namespace {

/// A pattern for one column of type `[A | B Bool | C]`, with the set of its
/// four values that it matches.
struct Column {
  const char *text;
  unsigned values;
};
constexpr Column columns[] = {
    {"_", 0b1111},       {"_", 0b1111},   {"A", 0b0001}, {"B true", 0b0010},
    {"B false", 0b0100}, {"B _", 0b0110}, {"C", 0b1000}};

} // namespace

TEST_CASE("coverage and unused branches agree with enumeration") {
  std::mt19937 random(1);
  int covering = 0;
  for (int round = 0; round < 400; ++round) {
    std::string text = "calculus equi type T = [A | B Bool | C]\n"
                       "def f (p : T * T * T) = case p of";
    std::vector<bool> isMatched(64);
    size_t unused = 0;
    for (size_t rows = 1 + random() % 24; rows > 0; --rows) {
      const Column &a = columns[random() % 7], &b = columns[random() % 7],
                   &c = columns[random() % 7];
      text += fmt::format("\n| ({}, {}, {}) => 0", a.text, b.text, c.text);
      bool isUsed = false;
      for (unsigned value = 0; value < 64; ++value)
        if ((a.values >> (value / 16) & b.values >> (value / 4 % 4) &
             c.values >> (value % 4) & 1) != 0 &&
            !isMatched[value])
          isUsed = isMatched[value] = true;
      unused += isUsed ? 0 : 1;
    }
    Checked program(text + " end");
    INFO(text << "\n" << program.messages());
    bool covers = std::count(isMatched.begin(), isMatched.end(), true) == 64;
    REQUIRE(program.accepted() == covers);
    if (covers)
      CHECK(program.result.diagnostics.size() == unused);
    covering += covers ? 1 : 0;
  }
  CHECK(covering > 50);
  CHECK(covering < 350);
}

TEST_CASE("a wide matrix is checked without trying each combination") {
  constexpr int width = 80;
  std::string type = "Bool", branches;
  for (int i = 1; i < width; ++i)
    type += " * Bool";
  for (int row = 0; row < width; row += 2) {
    branches += "| (";
    for (int i = 0; i < width; ++i)
      branches += fmt::format("{}{}", i > 0 ? ", " : "",
                              i / 2 == row / 2 ? "true" : "_");
    branches += ") => 1\n";
  }
  std::string start = "calculus equi def f (p : " + type + ") = case p of ";
  CHECK(Checked(start + branches + "| _ => 0 end").result.diagnostics.empty());
  CHECK(Checked(start + branches + "end").errors() ==
        std::vector<std::string>{"1: coverage"});
}
