// The code that lowering leaves out, which no program's output can show.
#include "ir/code/CallGraph.h"
#include "ir/code/Verifier.h"
#include "ir/lower/Lower.h"
#include "tests/lower/Compiled.h"

#include <fmt/core.h>

using namespace subsume;
using code::Op;

namespace {

/// How often each operation stands in the code. Op::Count marks the steps of
/// coercions.
struct Census {
  Census(const std::string &text, CoercionMode mode) {
    Compiled compiled(text, mode);
    code::Module module = lower(compiled.program(), compiled.sources(), {true});
    code::verify(module);
    for (const code::Function &function : module.functions) {
      blocks += function.blocks.size();
      code::forEachInstruction(
          function, [&](const code::Instruction &one) { ++counts[one.op]; });
    }
  }

  std::map<Op, size_t> counts;
  size_t blocks = 0;
};

size_t stepsIn(const std::string &text,
               CoercionMode mode = CoercionMode::Explicit) {
  return Census(text, mode).counts[Op::Count];
}

} // namespace

TEST_CASE("explicit mode drops what changes no layout, and naive keeps it") {
  std::string text = GENERATE(R"(calculus equi
type One = mu S. Int -> Int * S
type Two = mu S. Int -> Int * (Int -> Top * S)
def rec one : One = \n. (n, one)
print (one : Two))",
                              R"(calculus fsub
def f = /\X. \(x : X). {a = 1}
print (f : forall X. X -> {a : Top}))",
                              R"(calculus iso
def xs : mu L. [Cons Int L | Nil] = fold Nil
print (xs : mu L. [Cons Top L | Nil | Other]))");
  CHECK(stepsIn(text) == 0);
  CHECK(stepsIn(text, CoercionMode::Naive) > 0);
}

TEST_CASE("a conversion cancels against a construction or a projection") {
  std::string text = GENERATE(
      "print ({a = 1, b = 2} : {b : Int})", "print (B 1 : [A | B Real])",
      "def r = {a = 1, b = 2}\nprint (r : {b : Int}).b");
  CHECK(stepsIn("calculus equi\n" + text) == 0);
}

TEST_CASE("two conversions of a list are fused into one") {
  std::string start = R"(calculus equi
type List A = mu L. [Nil | Cons A L]
def xs : List {a : Int, b : Int, c : Int} = Nil
)";
  size_t direct = stepsIn(start + "print (xs : List {c : Int})");
  CHECK(direct == 2);
  CHECK(stepsIn(start + "print ((xs : List {b : Int, c : Int}) : List {c : "
                        "Int})") == direct);
}

TEST_CASE("shared types give shared conversions and printers") {
  std::string text = "calculus equi\ntype A0 = Int\ntype B0 = Real\n";
  for (int n = 0; n < 40; ++n)
    for (char name : {'A', 'B'})
      text +=
          fmt::format("type {0}{1} = [N | P {0}{2} {0}{2}]\n", name, n + 1, n);
  text += "def a : A40 = N\nprint (a : B40)";
  CHECK(Census(text, CoercionMode::Explicit).blocks < 2000);
}

TEST_CASE("a match whose tree is exponential gives little code") {
  constexpr int pairs = 24;
  std::string type = "Bool", branches;
  for (int n = 1; n < 2 * pairs; ++n)
    type += " * Bool";
  for (int row = 0; row < pairs; ++row) {
    for (int column = 0; column < 2 * pairs; ++column)
      branches +=
          fmt::format("{}{}", column == 0 ? "(" : ", ",
                      column == row || column > pairs + row ? "true" : "_");
    branches += ") => 1 | ";
  }
  Census census(
      fmt::format("calculus equi\nprint \\x : {}. case x of {}_ => 0 end", type,
                  branches),
      CoercionMode::Erased);
  CHECK(census.blocks < 20'000);
}

TEST_CASE("known functions are called directly, with all their arguments") {
  Census census(R"(calculus fsub
def pick [X] (a b : X) : X = a
print let k = argInt 1 0 in
  \(). let rec go (m n : Int) : Int = go (pick [Int] m k) n in go)",
                CoercionMode::Erased);
  CHECK(census.counts[Op::Apply] == 0);
}

TEST_CASE("variables, literals and functions need no thunk") {
  Census census(R"(calculus fmeet
def f (g : Int -> Int) (n : Int) : Int = g n
print f (\x : Int. div x 2) 8)",
                CoercionMode::Erased);
  CHECK(census.counts[Op::Delay] == 0);
}
