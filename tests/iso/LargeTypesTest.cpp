// Types that are too deep, too wide or too much shared to keep in a file. A
// walk that is quadratic or that forgets sharing would not finish.

#include "tests/command/Command.h"
#include "tests/harness/Catch.h"

#include <fmt/core.h>

using namespace subsume;

namespace {

/// `pattern` with `{0}` as each of 1 to `count`, and `{1}` as one less.
std::string repeated(int count, std::string_view pattern) {
  std::string text;
  for (int i = 1; i <= count; ++i)
    text += fmt::format(fmt::runtime(pattern), i, i - 1);
  return text;
}

void requireAccepted(const std::string &source,
                     const std::string &arguments = "check") {
  Outcome outcome = subsumeOn(source, arguments);
  INFO(outcome.text);
  REQUIRE(outcome.status == 0);
}

void requireRefused(const std::string &source, const std::string &words,
                    const std::string &arguments = "check") {
  Outcome outcome = subsumeOn(source, arguments);
  INFO(outcome.text);
  REQUIRE(outcome.status == 1);
  CHECK(outcome.text.find(words) != std::string::npos);
  CHECK(outcome.text.size() < 2000);
}

} // namespace

TEST_CASE("a mismatch is found under thousands of binders") {
  std::string calculus = GENERATE("iso", "merge", "fmu");
  std::string types = fmt::format(
      "calculus {0}\ntype S = {1} {{x : a1, y : Int}}\n"
      "type T = {1} {{x : a1, y : Top}}\ntype U = {1} {{x : a1, y : Bool}}\n",
      calculus, repeated(10'000, "mu a{0}. Int -> "));
  requireAccepted(types + "check S <: T\ncheck not T <: S\n");
  requireRefused(types + "check S <: U\n",
                 "in field `y`: `Int` is not a subtype of `Bool`");
}

TEST_CASE("ask answers even where the coercion would be huge") {
  std::string type =
      repeated(3000, "mu a{0}. Int -> ") + repeated(3000, "a{0} * ");
  CHECK(
      subsumeOn(fmt::format("calculus iso\nask ({0} Int) <: {0} Real\n", type),
                "check")
          .text == "yes\n  the coercion is too large to show\n");
}

TEST_CASE("nested quantifiers are compared without substitution") {
  std::string binders = repeated(10'000, "forall X{0} <: X{1}. ");
  std::string uses = repeated(10'000, "X{0} -> ");
  requireAccepted(fmt::format("calculus fmu\nassume type X0 <: Int\n"
                              "type S = {0} {1} X10000\ntype T = {0} {1} Real\n"
                              "check S <: T\ncheck not T <: S\n",
                              binders, uses));
}

TEST_CASE("the one field in which two wide records differ is named") {
  std::string calculus = GENERATE("iso", "merge", "fmu");
  std::string fields = repeated(10'000, "f{0} : Int, ");
  requireRefused(
      fmt::format("calculus {0}\ntype S = {{{1} g : {{h : Int}}}}\n"
                  "type T = {{{1} g : {{h : Bool}}}}\ncheck S <: T\n",
                  calculus, fields),
      "in field `g`, in field `h`: `Int` is not a subtype of `Bool`");
}

TEST_CASE("a wide merge is built, cast and taken apart") {
  constexpr int width = 5'000;
  std::string wide =
      "calculus merge\ndef r = " + repeated(width, "{{f{0} = {0}}} ,, ") +
      "true\n";
  requireAccepted(wide + "def s : {" + repeated(width, "f{0} : Int, ") +
                  "g : Top} = r\n" + repeated(width, "def x = r.f{0}\n"));
  requireRefused(wide + "def s = r ,, {f77 = 0}\n", "in field `f77`");
}

TEST_CASE("a shared open type is compared once, under whatever binders") {
  // Each level reaches the one below it under a `mu` of its own, once with the
  // sides swapped at that `mu` and once not.
  requireAccepted(
      "calculus iso\ntype F0 T = T\n" +
      repeated(40, "type F{0} T = (mu b. F{1} T) * "
                   "((mu b. F{1} T -> Int) -> Int)\n") +
      "check (mu a. F40 (a * Int)) <: mu a. F40 (a * Real)\n"
      "check not (mu a. F40 (a -> Int)) <: mu a. F40 (a -> Real)\n");
}

TEST_CASE("coercions and disjointness keep the sharing of 2^40 leaves") {
  std::string doubling =
      "type D0 T = T\n" +
      repeated(40, "type D{0} T = {{l : D{1} T, r : D{1} T}}\n");
  std::string cast = "def f (x : mu a. D40 {n : Int, next : a}) : "
                     "mu a. D40 {next : a} = x\n";
  for (std::string calculus : {"iso", "merge", "fmu"})
    requireAccepted(fmt::format("calculus {}\n{}{}", calculus, doubling, cast),
                    "check --coercions explicit --verify");
  requireAccepted("calculus merge\n" + doubling +
                  "check disjoint (D40 Int) (D40 Bool)\n"
                  "check not disjoint (D40 Int) (D40 (Bool & Int))\n");
}

TEST_CASE("graph shares a mu under binders that it does not mention") {
  requireAccepted("calculus merge\ntype F0 T = T\n" +
                  repeated(40,
                           "type F{0} T = {{l : mu m. {{p : F{1} T, q : m}}, "
                           "r : mu m. {{u : F{1} T, v : m}}}}\n") +
                  "check (mu z. {a : F40 z, b : Int}) <: mu z. {a : F40 z}\n"
                  "check not (mu z. {a : F40 (z -> Int), b : Int}) <: "
                  "mu z. {a : F40 (z -> Int)}\n");
}

TEST_CASE("the value of a top-like type shares its parts") {
  std::string types = "calculus merge\ntype D0 = Top\n" +
                      repeated(40, "type D{0} = {{l : D{1}, r : D{1}}}\n");
  CHECK(
      subsumeOn(types + "def x : D40 = 1\nprint 2\n", "run --interpret").text ==
      "2\n");
  requireRefused(types + "ask normal (1 : D40)\n", "the normal form is longer");
}

TEST_CASE("a mismatch behind an exponential part is still refused") {
  // The decision tries the oldest field first, and a message the first one.
  auto tower = [](const std::string &name, const std::string &part) {
    std::string below = name + "{1} (a * " + part + ")";
    return "type " + name + "0 a = a\n" +
           repeated(40, "type " + name + "{0} a = (forall X <: Int. " + below +
                            ") * (forall X <: Real. " + below + ")\n");
  };
  requireRefused("calculus fmu\n" + tower("S", "X") + tower("T", "Real") +
                     "check S40 Int * Int <: T40 Int * Bool\n",
                 "too large to show where they differ");
}

TEST_CASE("an exponential formulation runs out of fuel") {
  std::string algorithm = GENERATE("finite", "double", "nominal", "positive");
  std::string type = repeated(24, "mu a{0}. Int -> ") + repeated(24, "a{0} * ");
  requireRefused(
      fmt::format("calculus iso\ncheck ({0} Int) <: {0} Real\n", type),
      "error[limit]", "check --fuel 100000 --subtyping " + algorithm);
}
