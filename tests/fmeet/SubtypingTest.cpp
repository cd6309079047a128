// The laws of the subtype relations (Pierce 4.1, 4.2), of simplification and of
// joins, on random types.

#include "ir/core/TypePrinter.h"
#include "tests/generators/RandomTypes.h"
#include "tests/harness/Catch.h"
#include "typecheck/pierce/Bounds.h"
#include "typecheck/pierce/CanonicalSubtyping.h"
#include "typecheck/pierce/FsubJoin.h"
#include "typecheck/pierce/Simplifier.h"

namespace subsume::pierce {
namespace {

constexpr unsigned rounds = 1500;

enum class Language : uint8_t { Fsub, Fmeet, Common };

struct World {
  World(Language language, bool quantifiers, uint64_t seed)
      : language(language), random(types, formers(quantifiers), seed) {}

  Formers formers(bool quantifiers) {
    bool isFsub = language == Language::Fsub;
    TypeId parent = types.freshVariable(Symbol("P"));
    TypeId step = types.arrow(parent, intType);
    TypeId both = types.nestedIntersection(std::vector{parent, step});
    return {.bot = false,
            .tuples = isFsub,
            .records = isFsub,
            .variants = isFsub,
            .mu = false,
            .nestedIntersections = language == Language::Fmeet,
            .forall = quantifiers,
            .exists = quantifiers && isFsub,
            .leaves = {parent, variable(parent),
                       variable(language == Language::Fmeet ? both : step)}};
  }
  TypeId variable(TypeId bound) {
    return types.freshVariable(Symbol("V"), BoundKind::Upper, bound);
  }
  bool below(TypeId sub, TypeId super) {
    Answer answer = language == Language::Fsub ? direct.decide(sub, super)
                                               : queue.decide(sub, super);
    REQUIRE(answer != Answer::Unknown);
    return answer == Answer::Yes;
  }
  TypeId join(TypeId left, TypeId right) {
    return (language == Language::Fsub ? fsubJoin.join(left, right)
                                       : simplifier.join(left, right))
        .value();
  }
  TypeId replace(TypeId type, TypeId variable, TypeId by) {
    return types.instantiate(types.abstract(type, {&variable, 1}), by);
  }
  std::string show(TypeId first, TypeId second) const {
    return showType(types, first) + "   and   " + showType(types, second);
  }

  Language language;
  TypeStore types;
  RandomTypes random;
  DirectSubtyping direct{types, defaultFuel};
  QueueSubtyping queue{types, defaultFuel};
  Simplifier simplifier{queue};
  FsubJoin fsubJoin{direct};
};

/// Forgets the order of conjuncts, at every depth.
TypeId sorted(TypeStore &types, TypeId type) {
  std::vector<TypeId> operands;
  for (TypeId operand : types.operands(type))
    operands.push_back(sorted(types, operand));
  if (types.is(type, TypeKind::Intersection))
    std::sort(operands.begin(), operands.end());
  return types.rebuild(type, operands);
}

TEST_CASE("subtyping is reflexive and transitive") {
  World world(GENERATE(Language::Fsub, Language::Fmeet), true, 1);
  unsigned chains = 0;
  for (unsigned round = 0; round < rounds; ++round) {
    auto [low, middle] = world.random.pair(12);
    TypeId high = world.random.relative(middle);
    INFO(world.show(low, high));
    // Past the test for identical types.
    Fuel fuel(defaultFuel);
    if (world.language == Language::Fmeet)
      REQUIRE(QueueSearch(world.queue, low, world.types[low].level)
                  .right(low, fuel));
    REQUIRE(world.below(low, low));
    if (world.below(low, middle) && world.below(middle, high)) {
      REQUIRE(world.below(low, high));
      ++chains;
    }
  }
  CHECK(chains > rounds / 10);
}

TEST_CASE("subtyping survives narrowing and substitution") {
  World world(GENERATE(Language::Fsub, Language::Fmeet), true, 2);
  unsigned tried = 0;
  for (unsigned round = 0; round < rounds; ++round) {
    auto [narrow, wide] = world.random.pair(5);
    TypeId variable = world.variable(wide);
    auto [sub, super] = world.random.pair(12);
    // The variable takes the place of a leaf, and on the right so may its
    // bound.
    TypeId leaf = world.types.variable({Symbol("P"), 1});
    sub = world.replace(sub, leaf, variable);
    super = world.replace(super, leaf, round % 2 == 0 ? variable : wide);
    if (!world.types.mentions(sub, variable) || !world.below(narrow, wide) ||
        !world.below(sub, super))
      continue;
    ++tried;
    INFO(world.show(sub, super));
    for (TypeId by : {narrow, world.variable(narrow)})
      REQUIRE(world.below(world.replace(sub, variable, by),
                          world.replace(super, variable, by)));
  }
  CHECK(tried > rounds / 50);
}

TEST_CASE("the canonical algorithm agrees, and the weaker ones are sound") {
  World world(Language::Fmeet, true, 3);
  CanonicalSubtyping canonical(world.types, defaultFuel);
  QueueSubtyping kernel(world.types, defaultFuel, QuantifierRule::Kernel);
  unsigned yeses = 0, naiveMisses = 0, kernelMisses = 0;
  for (unsigned round = 0; round < rounds; ++round) {
    auto [sub, super] = world.random.pair(14);
    if (round % 2 == 0)
      sub = world.simplifier.simplify(sub);
    INFO(world.show(sub, super));
    bool holds = world.below(sub, super);
    REQUIRE(canonical.decide(sub, super) == answerFor(holds));
    REQUIRE(world.queue.explain(sub, super).holds == holds);
    bool byNaive = world.direct.decide(sub, super) == Answer::Yes;
    bool byKernel = kernel.decide(sub, super) == Answer::Yes;
    REQUIRE((holds || (!byNaive && !byKernel)));
    yeses += holds ? 1 : 0;
    naiveMisses += holds && !byNaive ? 1 : 0;
    kernelMisses += holds && !byKernel ? 1 : 0;
  }
  CHECK(yeses > rounds / 5);
  CHECK(yeses < rounds - rounds / 10);
  CHECK(naiveMisses > 0);
  CHECK(kernelMisses > 0);
}

TEST_CASE("a wide question has the answer of the queue") {
  World world(Language::Fmeet, true, 4);
  unsigned yeses = 0;
  for (unsigned round = 0; round < rounds / 3; ++round) {
    auto [sub, super] = world.random.pair(14);
    // Repeats change no answer, and these make every part of `super` wide.
    TypeId leaf = world.types.variable({Symbol("P"), 1});
    auto repeated = [&](TypeId type) {
      return world.types.nestedIntersection(std::vector(65, type));
    };
    TypeId wide = repeated(world.replace(super, leaf, repeated(leaf)));
    INFO(world.show(sub, super));
    bool holds = world.below(sub, super);
    REQUIRE(world.below(repeated(sub), wide) == holds);
    yeses += holds ? 1 : 0;
  }
  CHECK(yeses > rounds / 20);
}

TEST_CASE("a yes in fsub is a yes in fmeet, and not the reverse") {
  World world(Language::Common, true, 5);
  DirectSubtyping kernel(world.types, defaultFuel, QuantifierRule::Kernel);
  unsigned onlyInFmeet = 0, onlyInFull = 0;
  for (unsigned round = 0; round < rounds; ++round) {
    auto [sub, super] = world.random.pair(10);
    INFO(world.show(sub, super));
    bool inKernel = kernel.decide(sub, super) == Answer::Yes;
    bool inFsub = world.direct.decide(sub, super) == Answer::Yes;
    bool inFmeet = world.below(sub, super);
    REQUIRE((inFsub || !inKernel));
    REQUIRE((inFmeet || !inFsub));
    onlyInFull += inFsub && !inKernel ? 1 : 0;
    onlyInFmeet += inFmeet && !inFsub ? 1 : 0;
  }
  CHECK(onlyInFull > 0);
  CHECK(onlyInFmeet > 0);
}

TEST_CASE("a simplified type is equivalent, and unique up to order") {
  World world(Language::Fmeet, true, 6);
  unsigned equivalents = 0;
  for (unsigned round = 0; round < rounds; ++round) {
    auto [type, other] = world.random.pair(14);
    INFO(world.show(type, other));
    TypeId simple = world.simplifier.simplify(type);
    REQUIRE(world.below(type, simple));
    REQUIRE(world.below(simple, type));
    REQUIRE((simple == topType) == world.below(topType, type));
    // A new simplifier, which does not remember its own result.
    REQUIRE(Simplifier(world.queue).simplify(simple) == simple);
    if (type == other || !world.below(type, other))
      continue;
    ++equivalents;
    TypeId both = world.types.nestedIntersection(std::vector{other, type});
    REQUIRE(sorted(world.types, world.simplifier.simplify(both)) ==
            sorted(world.types, simple));
  }
  CHECK(equivalents > rounds / 10);
}

TEST_CASE("a join is an upper bound, and without quantifiers the least") {
  bool quantifiers = GENERATE(false, true);
  World world(GENERATE(Language::Fsub, Language::Fmeet), quantifiers, 7);
  unsigned proper = 0;
  for (unsigned round = 0; round < rounds; ++round) {
    TypeId bound = world.random.type(12);
    TypeId left = world.random.narrow(world.random.narrow(bound));
    TypeId right = world.random.narrow(world.random.narrow(bound));
    INFO(world.show(left, right));
    TypeId joined = world.join(left, right);
    REQUIRE(world.below(left, joined));
    REQUIRE(world.below(right, joined));
    if (!quantifiers && world.below(left, bound) && world.below(right, bound))
      REQUIRE(world.below(joined, bound));
    proper += joined != left && joined != right && joined != topType ? 1 : 0;
  }
  CHECK(proper > rounds / 20);
}

TEST_CASE("less fuel gives the same answer or none, and poisons no memo") {
  World world(GENERATE(Language::Fsub, Language::Fmeet), true, 8);
  DirectSubtyping direct(world.types, 6);
  QueueSubtyping queue(world.types, 6);
  Subtyping &starved = world.language == Language::Fsub
                           ? static_cast<Subtyping &>(direct)
                           : queue;
  unsigned unknowns = 0;
  for (unsigned round = 0; round < rounds; ++round) {
    auto [sub, super] = world.random.pair(14);
    INFO(world.show(sub, super));
    bool holds = world.below(sub, super);
    Answer answer = starved.decide(sub, super);
    REQUIRE(answer != answerFor(!holds));
    unknowns += answer == Answer::Unknown ? 1 : 0;
    Fuel fuel(defaultFuel);
    REQUIRE(starved.holds(sub, super, fuel) == holds);
  }
  CHECK(unknowns > rounds / 20);
}

TEST_CASE("a mismatch is found however deep it lies") {
  World world(GENERATE(Language::Fsub, Language::Fmeet), true, 9);
  TypeId sub = intType, super = realType;
  for (unsigned level = 0; level < 20'000; ++level)
    for (TypeId *type : {&sub, &super})
      *type = level % 2 == 0
                  ? world.types.arrow(*type, boolType)
                  : world.types.quantifier(TypeKind::Forall, BoundKind::Upper,
                                           *type, boolType);
  CHECK(world.below(sub, super));
  CHECK_FALSE(world.below(super, sub));
}

} // namespace
} // namespace subsume::pierce
