// Minimal types and the two translations of `fmeet`, on random terms.

#include "ir/verify/Verify.h"
#include "tests/checked/Checked.h"
#include "tests/harness/Catch.h"

#include <fmt/core.h>
#include <random>

namespace subsume {
namespace {

/// Writes terms that mostly have the type that they aim at. `#` marks a place
/// for a probe, and `?` a place for one more alternative.
class RandomTerms {
public:
  explicit RandomTerms(unsigned seed) : engine(seed) {}

  std::string baseType() { return pick({"Int", "Real", "String", "Int"}); }

  std::string term(const std::string &goal, unsigned depth) {
    if (depth == 0)
      return "(#" + leaf(goal) + ")";
    size_t outer = scope.size();
    std::string text = compound(goal, depth - 1);
    scope.resize(outer);
    return "(" + text + ")";
  }

  std::string bind(const std::string &type) {
    scope.emplace_back(fmt::format("v{}", scope.size()), type);
    return scope.back().first;
  }

private:
  unsigned below(size_t count) { return engine() % count; }
  std::string pick(std::initializer_list<std::string> options) {
    return options.begin()[below(options.size())];
  }

  std::string leaf(const std::string &goal) {
    for (size_t tries = 0; tries < 2 * scope.size(); ++tries) {
      auto &[name, type] = scope[below(scope.size())];
      if (type == goal || (type == "Int" && goal == "Real") || below(40) == 0)
        return name;
    }
    return goal == "String" ? pick({"\"a\"", "\"b\""})
           : goal == "Real" ? pick({"0.5", "2"})
                            : pick({"1", "3"});
  }

  std::string compound(const std::string &goal, unsigned depth) {
    std::string type = baseType(), other = baseType();
    std::string given = term(type, depth), second = term(goal, depth);
    std::string name = fmt::format("T{}", scope.size());
    unsigned form = below(11);
    if (form == 0) {
      std::string op = goal == "String" ? "++" : pick({"+", "-"});
      return fmt::format("{} {} {}", term(goal, depth), op, second);
    }
    if (form == 1) {
      std::string limit = term(type, 0), op = pick({"<", "=="});
      return fmt::format("if {} {} {} then {} else {}", given, op, limit,
                         second, term(goal, depth));
    }
    std::string x = bind(type), body = term(goal, depth);
    switch (form) {
    case 2:
      return fmt::format("let {} = {} in {}", x, given, body);
    case 3:
      return fmt::format("(\\{}:{}, {}?. {}) {}", x, other, type, body, given);
    case 4:
      return fmt::format("(for {0} in {1}, {2}?. \\({3} w : {0}). {4}) {5} {5}",
                         name, type, other, x, body, given);
    case 5: // A bound, whose coercion a shared typing must be passed.
      return fmt::format("(/\\{0} <: {1}. \\{2}:{0}. \\w:Int, String. {3}) "
                         "[{4}, {1}?] {5} 1",
                         name, type, x, body, other, given);
    case 6: // Both laws of distribution.
      return fmt::format(
          "(\\f : Bool -> forall X. ({0} -> {1}) & (Top -> Top). f true [Int] "
          "{2}) (\\b:Top. /\\X. \\{3}:{4}, {0}?. {5})",
          type, goal, given, x, other, body);
    case 7:
      return fmt::format("for {0} in {1}, {2}?. let {3} = ({4} : {0}) in {5}",
                         name, other, type, x, given, body);
    case 8:
      return fmt::format(
          "for {0} in {1}, {2}?. let w = {4} in let rec {3} : {0} = w in {5}",
          name, other, type, x, given, body);
    case 9: // A join of functions.
      return fmt::format("(if {0} == {0} then (\\{1}:{2}, {3}. {4}) else "
                         "(\\w:{2}. {5})) {0}",
                         given, x, type, other, body, second);
    default: // An intersection put for a variable.
      return fmt::format("(/\\X. \\(a : X) (n : Int). a) [({0} -> {1}) & Top] "
                         "(\\{2}:{3}, {0}. {4}) 0 {5}",
                         type, goal, x, other, body, given);
    }
  }

  std::mt19937 engine;
  std::vector<std::pair<std::string, std::string>> scope;
};

std::string fill(const std::string &term, std::string_view probe = "",
                 std::string_view alternative = "") {
  std::string text;
  for (char character : term)
    text += character == '#'   ? probe
            : character == '?' ? alternative
                               : std::string_view(&character, 1);
  return text;
}

TEST_CASE("explicit code is well typed, and prints what erased code prints") {
  unsigned values = 0;
  constexpr unsigned rounds = 250;
  for (unsigned seed = 0; seed < rounds; ++seed) {
    RandomTerms random(seed);
    std::string text =
        "calculus fmeet\nprint " + fill(random.term(random.baseType(), 3));
    INFO(text);
    Checked erased(text);
    REQUIRE(erased.accepted());
    Checked::Run expected = erased.run();
    REQUIRE(expected.status == 0);
    values += expected.output[0] == '<' ? 0 : 1;
    for (CoercionMode mode : {CoercionMode::Explicit, CoercionMode::Naive}) {
      Checked derived(text, {.coercions = mode});
      REQUIRE(derived.accepted());
      core::Program &program = *derived.result.program;
      auto fault = verify::findFault(program, derived.result.calculus->logic);
      INFO((fault ? fault->reason : ""));
      REQUIRE_FALSE(fault);
      REQUIRE(derived.run() == expected);
    }
  }
  CHECK(values > rounds / 2);
}

TEST_CASE("the memo changes no type, and knowing more never widens one") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    RandomTerms random(seed);
    std::string x = random.bind("Real");
    std::string body = random.term(random.baseType(), 3);
    // A term with a probe in it is not memoized.
    std::string text = fmt::format(
        "calculus fmeet\n"
        "check typeof(\\{0}:Int, Real. {1}) == typeof(\\{0}:Int, Real. {2})\n"
        "check typeof(\\{0}:Real. {3}) <: typeof(\\{0}:Real. {1})\n"
        "check typeof(let {0} = 1 in {1}) <: typeof(let {0} = 0.5 in {1})",
        x, fill(body), fill(body, "probe \"p\" "), fill(body, "", ", Int"));
    INFO(text);
    REQUIRE(Checked(text).answers() == std::vector(3, Answer::Yes));
  }
}

TEST_CASE("explicit code grows with the source, not with the combinations") {
  auto variablesAt = [](unsigned depth) {
    std::string term = "\\x:Int, Real. /\\B <: Real. \\b:B. x + b";
    for (unsigned level = 0; level < depth; ++level)
      term = fmt::format("\\x:Int, Real. /\\B <: Real. \\b:B. let f = {} in "
                         "f x [B] b + x",
                         term);
    Checked checked("calculus fmeet def f = " + term,
                    {.coercions = CoercionMode::Explicit});
    REQUIRE(checked.accepted());
    return checked.result.program->variableCount();
  };
  CHECK(variablesAt(40) <= 2 * variablesAt(20));
}

TEST_CASE("the editor sees each type that a variable has had") {
  Checked checked("calculus fmeet def f = \\x:Int, String. x def r = sqrt 2",
                  {.index = true});
  const EditorIndex &index = checked.result.index;
  auto mentions = [&](std::string_view description) {
    return std::count_if(
        index.occurrences.begin(), index.occurrences.end(),
        [&](const auto &seen) { return seen.description == description; });
  };
  CHECK(mentions("x : Int, String") == 2);
  CHECK(mentions("f : (Int -> Int) & (String -> String)") == 1);
  CHECK(mentions("sqrt : Real -> Real") == 1);
  REQUIRE(index.coercionSites.size() == 1);
  CHECK(checked.sources.text(index.coercionSites[0].span) == "2");
  CHECK(index.coercionSites[0].target == "Real");
}

} // namespace
} // namespace subsume
