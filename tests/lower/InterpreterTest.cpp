// The interpreter's bounds on space and steps. What it computes is tested by
// the programs that every mode runs.
#include "ir/interpret/Interpret.h"
#include "tests/lower/Compiled.h"

#include <sstream>

using namespace subsume;

namespace {

constexpr size_t small = size_t{64} << 10, large = size_t{1} << 30;

/// The status, and then all that was written.
std::string run(const std::string &text, InterpretOptions options) {
  Compiled compiled(text);
  std::ostringstream output;
  options.output = options.errors = &output;
  int status = interpret(compiled.program(), compiled.sources(), options);
  return std::to_string(status) + " " + output.str();
}

const std::string deep = R"(calculus equi
def rec down (n : Int) : Int = if n == 0 then 0 else 1 + down (n - 1)
print "before"
print down 100000)";

} // namespace

TEST_CASE("a loop that makes closures and cycles takes no space") {
  CHECK(run(R"(calculus equi
def rec loop (n : Int) (f : Int -> Int) : Int =
  let rec again (k : Int) : Int = if k == 0 then n else again 0 in
  if n == 0 then f 1 else loop (n - 1) again
print loop 30000 (\x. x))",
            {.stackLimit = 1024, .heapLimit = small}) == "0 1\n");
}

TEST_CASE("a loop through thunks takes no stack") {
  CHECK(run(R"(calculus fmeet
def cond (b : Bool) (x y : Int) : Int = if b then x else y
def rec loop (n : Int) : Int = cond (n == 0) 7 (loop (n - 1))
print loop 20000)",
            {.stackLimit = 1024, .heapLimit = small}) == "0 7\n");
}

TEST_CASE("recursion is limited by the stack limit alone") {
  CHECK(run(deep, {.stackLimit = large}) == "0 before\n100000\n");
  CHECK(run(deep, {.stackLimit = small}) ==
        "3 before\ntest.sub:4:1: runtime error: stack overflow (SUBSUME_STACK "
        "sets the limit)\n");
}

TEST_CASE("live data is limited") {
  CHECK(run(R"(calculus equi
type rec List = [Nil | Cons Int List]
def rec grow (xs : List) : Int = grow (Cons 1 xs)
def never = grow Nil)",
            {.heapLimit = small}) ==
        "3 test.sub:4:1: runtime error: out of memory (SUBSUME_HEAP sets the "
        "limit)\n");
}

TEST_CASE("the step limit ends a run") {
  CHECK(run(deep, {.stepLimit = 1000}) == "-1 before\n");
}

TEST_CASE("input and arguments can be supplied") {
  std::istringstream input("text");
  CHECK(run("calculus equi\nprint (input () ++ input (), argInt 1 0)",
            {.arguments = {"5"}, .input = &input}) == "0 (\"texttext\", 5)\n");
}
