#include "ir/core/TypePrinter.h"
#include "tests/equi/RandomEqui.h"
#include "tests/harness/Catch.h"
#include "typecheck/equi/Bounds.h"
#include "typecheck/equi/CanonicalTypes.h"
#include "typecheck/equi/Comparisons.h"

using namespace subsume;
using namespace subsume::equi;

TEST_CASE("all algorithms agree, on pairs of which a fair share is related") {
  RandomEqui equi(1);
  int related = 0, equal = 0;
  constexpr int rounds = 2000;
  for (int round = 0; round < rounds; ++round) {
    TypeId sub = equi.type(), super = equi.relative(sub);
    INFO(showType(equi.types, sub) << " <: " << showType(equi.types, super));
    bool holds = equi.holds(sub, super);
    // A fresh search shows that what earlier ones cached changes nothing.
    REQUIRE(PairSearch(equi.types).holds(sub, super) == holds);
    uint64_t fuel = 10'000'000;
    REQUIRE(decideByAlgorithmS(equi.types, sub, super, fuel) ==
            answerFor(holds));
    if (round % 8 == 0)
      REQUIRE(decideByApproximation(equi.types, sub, super, fuel) ==
              answerFor(holds));
    bool isEqual = holds && equi.holds(super, sub);
    REQUIRE(areEqualTrees(equi.types, sub, super) == isEqual);
    related += holds && sub != super ? 1 : 0;
    equal += isEqual && sub != super ? 1 : 0;
  }
  CHECK(related > rounds / 5);
  CHECK(related < rounds * 4 / 5);
  CHECK(equal > 10);
}

TEST_CASE("subtyping is a preorder in which a type equals its unfolding") {
  RandomEqui equi(2);
  int chains = 0;
  for (int round = 0; round < 2000; ++round) {
    TypeId a = equi.type(), b = equi.relative(a), c = equi.relative(b);
    REQUIRE(equi.holds(a, head(equi.types, a)));
    REQUIRE(equi.holds(head(equi.types, a), a));
    if (equi.holds(a, b) && equi.holds(b, c)) {
      REQUIRE(equi.holds(a, c));
      ++chains;
    }
  }
  CHECK(chains > 200);
}

TEST_CASE(
    "the join is the least upper bound, and the meet the greatest lower") {
  RandomEqui equi(3);
  int above = 0, below = 0;
  for (int round = 0; round < 2000; ++round) {
    TypeId origin = equi.type();
    TypeId a = equi.relative(origin), b = equi.relative(origin);
    INFO(showType(equi.types, a) << " and " << showType(equi.types, b));
    TypeId joined = join(equi.types, equi.search, a, b);
    TypeId met = equi.types.param(join(equi.types, equi.search,
                                       equi.types.arrow(a, topType),
                                       equi.types.arrow(b, topType)));
    REQUIRE((equi.holds(a, joined) && equi.holds(b, joined)));
    REQUIRE((equi.holds(met, a) && equi.holds(met, b)));
    if (equi.holds(origin, a) && equi.holds(origin, b)) {
      REQUIRE(equi.holds(origin, met));
      ++below;
    }
    for (TypeId other = a; equi.holds(a, other) && other != topType;) {
      other = equi.relative(other);
      if (equi.holds(a, other) && equi.holds(b, other)) {
        REQUIRE(equi.holds(joined, other));
        above += other != topType && joined != a && joined != b ? 1 : 0;
      }
    }
  }
  CHECK(above > 20);
  CHECK(below > 200);
}

TEST_CASE("algorithm S is exponential where the default is not") {
  // Pierce, Types and Programming Languages, 21.10.
  TypeStore types;
  TypeId variable = types.muIndex(0);
  TypeId once = types.tuple(std::vector{topType, variable});
  TypeId sub = types.mu(once);
  TypeId super = types.mu(types.tuple(std::vector{topType, once}));
  uint64_t previousCalls = 0;
  for (int n = 1; n <= 60; ++n) {
    sub = types.mu(types.arrow(variable, sub));
    super = types.mu(types.arrow(variable, super));
    uint64_t fuel = 100'000;
    if (n <= 10) {
      REQUIRE(decideByAlgorithmS(types, sub, super, fuel) == Answer::Yes);
      CHECK(100'000 - fuel > 2 * previousCalls);
      previousCalls = 100'000 - fuel;
    }
  }
  uint64_t fuel = 100'000;
  CHECK(decideByAlgorithmS(types, sub, super, fuel) == Answer::Unknown);
  CHECK(PairSearch(types).holds(sub, super));
}
