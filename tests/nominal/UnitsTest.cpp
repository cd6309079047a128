// The two solvers against brute force, large inputs, and the editor's index.

#include "tests/checked/Checked.h"
#include "tests/harness/Catch.h"
#include "tests/nominal/RandomPrograms.h"
#include "typecheck/nominal/solver/Solver.h"
#include "typecheck/nominal/stages/StageGraph.h"

#include <fmt/core.h>

using namespace subsume;
using namespace subsume::nominal;

namespace {

/// Stands for inf: more than any bounded value of these small graphs.
constexpr int64_t huge = 1000;
constexpr uint32_t stageCount = 9, firstAtom = firstStageVariable,
                   secondAtom = firstAtom + 1;

/// The least natural numbers that satisfy the edges, by plain iteration.
std::vector<int64_t> iterate(const std::vector<Edge> &edges, int64_t first,
                             int64_t second) {
  std::vector<int64_t> values{0, huge, first, second};
  values.resize(stageCount);
  for (bool changed = true; changed;) {
    changed = false;
    for (const Edge &edge : edges) {
      int64_t from = values[edge.from];
      int64_t brought = from > 100 ? huge : from + edge.weight;
      if (edge.to > secondAtom && brought > values[edge.to]) {
        values[edge.to] = brought;
        changed = true;
      }
    }
  }
  return values;
}

std::string repeated(const std::string &text, size_t count) {
  std::string result;
  while (count-- > 0)
    result += text;
  return result;
}

const std::string numbers = "\ndata Even = Z | S Odd and Odd = S Even\n"
                            "data Nat extends Even, Odd = S Nat\n";

} // namespace

TEST_CASE("stages: values are upper bounds, and elimination loses nothing") {
  for (uint64_t seed = 0; seed < 300; ++seed) {
    Dice dice(seed);
    std::vector<Edge> edges;
    while (edges.size() < 4 + seed % 8) {
      auto from = static_cast<uint32_t>(dice.below(stageCount));
      auto to = static_cast<uint32_t>(4 + dice.below(stageCount - 4));
      edges.push_back({from, to, static_cast<int64_t>(dice.below(5)) - 2});
    }
    INFO("seed " << seed);
    StageGraph graph(edges, [](uint32_t stage) { return stage <= secondAtom; });
    constexpr uint32_t kept = stageCount - 1;
    std::vector<Edge> summary;
    if (std::optional<Edge> bound = graph.lowerBound(kept))
      summary.push_back(*bound);
    for (uint32_t atom : {firstAtom, secondAtom})
      for (const Edge &path :
           graph.pathsFrom(atom, [](uint32_t to) { return to == kept; }))
        summary.push_back(path);
    for (int64_t first : {0, 1, 7})
      for (int64_t second : {0, 4}) {
        std::vector<int64_t> least = iterate(edges, first, second);
        REQUIRE(iterate(summary, first, second)[kept] == least[kept]);
        REQUIRE(graph.isUnbounded(kept) == (least[kept] == huge));
        Mark value = graph.valueOf(kept);
        REQUIRE(least[value.variable] + value.offset >= least[kept]);
        if (first == 0 && second == 0 && value.variable != infiniteStage)
          REQUIRE(value.offset == least[kept]);
      }
  }
}

TEST_CASE("jumping back loses no solution") {
  constexpr size_t count = 7, size = 3;
  size_t solvable = 0, rounds = 200;
  for (uint64_t seed = 0; seed < rounds; ++seed) {
    Dice dice(seed);
    Solver solver;
    std::vector<Unknown> unknowns;
    while (unknowns.size() < count)
      unknowns.push_back(solver.addUnknown(solver.intern({0, 1, 2})));
    struct Relation {
      Unknown left, right;
      size_t pairs;
      bool holds(Value a, Value b) const { return pairs >> (size * a + b) & 1; }
    };
    std::vector<Relation> relations;
    while (relations.size() < 6) {
      Relation relation{dice.pick(unknowns), dice.pick(unknowns),
                        dice.below(512)};
      relations.push_back(relation);
      // It never prunes, so that all the work falls to the search.
      solver.add(
          [relation](Solver &state) {
            auto a = state.valueOf(relation.left),
                 b = state.valueOf(relation.right);
            return !a || !b || relation.holds(*a, *b);
          },
          Solver::always, {relation.left, relation.right});
    }
    auto all = [](Unknown) { return std::vector<Value>{0, 1, 2}; };
    REQUIRE(solver.propagate());
    bool exists = solver.enumerate(unknowns, all, [] { return true; });
    INFO("seed " << seed);
    REQUIRE(solver.solve(unknowns, all) == exists);
    solvable += exists;
    for (size_t i = 0; exists && i < relations.size(); ++i)
      REQUIRE(relations[i].holds(*solver.valueOf(relations[i].left),
                                 *solver.valueOf(relations[i].right)));
  }
  CHECK(solvable > rounds / 10);
  CHECK(solvable < rounds - rounds / 10);
}

TEST_CASE("schemes do not double along a chain of definitions") {
  std::string text = "calculus sized\ndata Nat = Z | S Nat\ndef f0 x = S x\n";
  for (int i = 1; i <= 80; ++i)
    text += fmt::format("def f{0} x = f{1} (f{1} x)\n", i, i - 1);
  Checked checked(text + "ask typeof(f10) <: Nat^i -> Nat^(i+1024)\n"
                         "ask typeof(f10) <: Nat^i -> Nat^(i+1023)\n"
                         "ask typeof(f80) <: Nat^i -> Nat^(i+1000)\n");
  CHECK(checked.answers() == std::vector{Answer::Yes, Answer::No, Answer::No});
}

TEST_CASE("an error in the last case does not retry the earlier ones") {
  // Each of the 60 has several typings, and only a guess finds the error.
  Checked checked(
      "calculus cs" + numbers +
      "def f x = " + repeated("(case S Z of S _ => 1 | _ => 2 end) + ", 60) +
      "(\\y. case y of Z => (y : Odd) | S _ => (y : Even) end, 1).2");
  CHECK(checked.errors() == std::vector<std::string>{"4: type"});
}

TEST_CASE("a large group needs no product of choices") {
  for (const char *calculus : {"sized", "guarded"})
    for (bool loops : {false, true}) {
      constexpr int members = 40;
      std::string text =
          fmt::format("calculus {}\ndata Nat = Z | S Nat\ndef rec ", calculus);
      for (int i = 0; i < members; ++i)
        text +=
            fmt::format("{}f{} (a b : Nat) : Int = case b of Z => 0 | S p => "
                        "f{} a {} end\n",
                        i == 0 ? "" : "and ", i, (i + 1) % members,
                        loops && i == 30 ? "b" : "p");
      CHECK(Checked(text).errors() ==
            (loops ? std::vector<std::string>{"33: termination"}
                   : std::vector<std::string>{}));
    }
}

TEST_CASE("types with 2^40 leaves stay shared") {
  std::string text = numbers + "type A0 = Even\ntype B0 = Nat\n";
  for (int i = 1; i <= 40; ++i)
    text += fmt::format("type A{0} = A{1} * A{1}\ntype B{0} = B{1} * B{1}\n", i,
                        i - 1);
  text += "def up (x : A40) : B40 = x\ndef both x = (up x, x)\n"
          "check A40 <: B40\ncheck not B40 <: A40\n"
          "fail type def down (x : B40) : A40 = x\n";
  for (const char *calculus : {"cs", "cs_sized"}) {
    Checked checked("calculus " + (calculus + text),
                    {.coercions = CoercionMode::Explicit});
    INFO(checked.messages());
    CHECK(checked.accepted());
  }
}

TEST_CASE("a mismatch thousands of levels down is found") {
  auto nested = [](const char *core) {
    return repeated("Box (", 3000) + core + repeated(")", 3000);
  };
  Checked checked("calculus cs_sized" + numbers + "data Box a = Box a\nask " +
                  nested("Even^i") + " <: " + nested("Nat^i") + "\nask " +
                  nested("Even^(i+1)") + " <: " + nested("Nat^i"));
  CHECK(checked.answers() == std::vector{Answer::Yes, Answer::No});
}

TEST_CASE("the editor sees stages, definitions and coercions") {
  auto hoverAt = [](const Checked &checked, uint32_t line, uint32_t column) {
    for (const auto &name : checked.result.index.occurrences) {
      LineColumn at = checked.sources.position(name.span);
      if (at.line == line && at.column == column)
        return fmt::format("{} @{}", name.description,
                           checked.sources.position(name.definition).column);
    }
    return std::string();
  };
  Checked sized("calculus sized\ndata Nat = Z | S Nat\n"
                "def rec half n = case n of S (S p) => S (half p) | _ => Z end",
                {.index = true});
  CHECK(hoverAt(sized, 3, 9) == "half : Nat^i -> Nat^i @9");
  CHECK(hoverAt(sized, 3, 23) == "n : Nat^(i+1) @14");
  CHECK(hoverAt(sized, 3, 47) == "p : Nat^i @33");

  Checked overloaded("calculus cs" + numbers + "def up (n : Odd) : Nat = n",
                     {.index = true});
  const auto &sites = overloaded.result.index.coercionSites;
  REQUIRE(sites.size() == 1);
  CHECK(sites[0].source + " to " + sites[0].target == "Odd to Nat");
}
