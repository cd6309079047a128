// The thesis's theorems about subtyping, and the agreement of its formulations,
// on random types.

#include "tests/harness/Catch.h"
#include "tests/iso/Fragments.h"
#include "typecheck/iso/DefaultDerivation.h"

#include <array>
#include <fmt/core.h>

using namespace subsume;
using namespace subsume::iso;
using enum Fragment;

namespace {

struct Tally {
  size_t related = 0, unrelated = 0, undecided = 0;
  /// Of the unrelated, those whose bodies are related: only the rule for `mu`
  /// tells these apart.
  size_t negative = 0;
};

bool bodiesAreRelated(Questions &questions, TypeId sub, TypeId super) {
  TypeStore &types = questions.types;
  TypeId child = types.variable({Symbol("Z"), 100});
  return questions.subtyping.holds(
      types.instantiateMu(types.body(sub), child),
      types.instantiateMu(types.body(super), child));
}

bool areMus(const TypeStore &types, TypeId sub, TypeId super) {
  return types.is(sub, TypeKind::Mu) && types.is(super, TypeKind::Mu);
}

/// Compares `algorithm` with the definition, on pairs of different types.
void compare(std::string_view algorithm, Fragment fragment, uint64_t seed,
             size_t count, Tally &tally) {
  Questions questions(fragment, seed);
  while (count > 0) {
    auto [sub, super] = questions.pair();
    if (sub == super)
      continue;
    std::optional<bool> expected = questions.answerBy("nominal", sub, super);
    std::optional<bool> answer = questions.answerBy(algorithm, sub, super);
    if (!expected || !answer) {
      ++tally.undecided;
      continue;
    }
    if (answer != expected)
      FAIL(algorithm << " says " << *answer << " to "
                     << questions.show(sub, super));
    --count;
    ++(*answer ? tally.related : tally.unrelated);
    tally.negative += !*answer && areMus(questions.types, sub, super) &&
                      bodiesAreRelated(questions, sub, super);
  }
}

void requireFairShares(const Tally &tally) {
  size_t all = tally.related + tally.unrelated;
  CHECK(tally.related > all / 4);
  CHECK(tally.unrelated > all / 5);
  CHECK(tally.negative > all / 100);
  CHECK(tally.undecided < all / 10);
}

void requireAgreement(std::string_view algorithm, Fragment fragment,
                      size_t count) {
  INFO(algorithm << " on fragment " << static_cast<int>(fragment));
  Tally tally;
  compare(algorithm, fragment, 1, count, tally);
  requireFairShares(tally);
}

const std::pair<const char *, Fragment> defaults[] = {
    {"quick", Basic}, {"quick", Iso},           {"quick", Fmu},
    {"graph", Iso},   {"graph", Intersections}, {"graph", Merge}};

bool isSound(const Derivation &derivation) {
  return derivation.holds && !derivation.rule.empty() &&
         std::all_of(derivation.premises.begin(), derivation.premises.end(),
                     isSound);
}

} // namespace

TEST_CASE("the default algorithms decide nominal unfolding") {
  for (auto [algorithm, fragment] : defaults)
    requireAgreement(algorithm, fragment, 1500);
}

TEST_CASE("they do so on a million pairs of each fragment", "[.million]") {
  for (auto [algorithm, fragment] : defaults) {
    Tally tally;
    for (uint64_t seed = 1; seed <= 200; ++seed)
      compare(algorithm, fragment, seed, 5000, tally);
    requireFairShares(tally);
    fmt::print("{} on fragment {}: {} related, {} not ({} by a negative "
               "occurrence alone), {} left out for want of fuel\n",
               algorithm, static_cast<int>(fragment), tally.related,
               tally.unrelated, tally.negative, tally.undecided);
  }
}

TEST_CASE("all formulations agree where there is no intersection") {
  for (const char *algorithm : {"finite", "double", "amber"})
    for (Fragment fragment : {Basic, Iso, Fmu})
      requireAgreement(algorithm, fragment, 500);
  for (const char *algorithm : {"positive", "quicksub"})
    for (Fragment fragment : {Basic, Iso})
      requireAgreement(algorithm, fragment, 1000);
}

TEST_CASE("with intersections, the Amber rules are sound and incomplete") {
  Questions questions(GENERATE(Intersections, Merge), 2);
  size_t missed = 0;
  for (int i = 0; i < 1500; ++i) {
    auto [sub, super] = questions.pair();
    bool holds = questions.subtyping.holds(sub, super);
    bool byAmber = questions.answerBy("amber", sub, super).value();
    if (byAmber && !holds)
      FAIL(questions.show(sub, super));
    missed += holds && !byAmber;
  }
  CHECK(missed > 0);
}

TEST_CASE("subtyping is reflexive and transitive") {
  Questions questions(GENERATE(Iso, Intersections, Merge, Fmu), 3);
  Subtyping &subtyping = questions.subtyping;
  size_t chains = 0;
  for (int i = 0; i < 1000; ++i) {
    auto [a, b] = questions.pair();
    TypeId c = questions.random.relative(b);
    // The default answers this by identity, and the definition does not.
    if (questions.answerBy("nominal", a, a) == false)
      FAIL(questions.show(a, a));
    if (a == b || b == c || !subtyping.holds(a, b) || !subtyping.holds(b, c))
      continue;
    ++chains;
    if (!subtyping.holds(a, c))
      FAIL(questions.show(a, b) << " <: " << questions.show(c));
  }
  CHECK(chains > 100);
}

TEST_CASE("without intersections, equivalent types are one node") {
  Questions questions(GENERATE(Iso, Fmu), 4);
  size_t strict = 0;
  for (int i = 0; i < 1000; ++i) {
    auto [a, b] = questions.pair();
    if (a == b || questions.answerBy("nominal", a, b) != true)
      continue;
    ++strict;
    if (questions.answerBy("nominal", b, a) == true)
      FAIL(questions.show(a, b));
  }
  CHECK(strict > 200);
}

TEST_CASE("related recursive types have related unfoldings and bodies") {
  Questions questions(GENERATE(Iso, Intersections, Merge, Fmu), 5);
  TypeStore &types = questions.types;
  size_t related = 0;
  for (int i = 0; i < 1000; ++i) {
    auto [a, b] = questions.pair();
    if (a == b || !areMus(types, a, b) || !questions.subtyping.holds(a, b))
      continue;
    ++related;
    if (!questions.subtyping.holds(types.unfold(a), types.unfold(b)) ||
        !bodiesAreRelated(questions, a, b))
      FAIL(questions.show(a, b));
  }
  CHECK(related > 100);
}

TEST_CASE("every yes has a derivation, and every no a reason") {
  Questions questions(GENERATE(Iso, Intersections, Merge, Fmu), 6);
  Subtyping &subtyping = questions.subtyping;
  for (int i = 0; i < 400; ++i) {
    auto [a, b] = questions.pair();
    INFO(questions.show(a, b));
    if (subtyping.holds(a, b))
      REQUIRE(isSound(defaultDerivation(subtyping, a, b)));
    else
      REQUIRE_FALSE(subtyping.mismatch(a, b).clash.empty());
  }
}

// `quick` remembers only pairs that were costly, which small types never are.
TEST_CASE("what quick remembers of an open pair holds where it is met again") {
  Questions questions(GENERATE(Iso, Fmu), 7);
  TypeStore &types = questions.types;
  RandomTypes &random = questions.random;
  const std::vector<TypeId> padding(70, unitType);
  size_t related = 0, unrelated = 0;
  for (int i = 0; i < 600; ++i) {
    auto [a, b] = questions.pair(8);
    if (types.kind(a) != types.kind(b) ||
        !(types.is(a, TypeKind::Mu) || isQuantifier(types, a)))
      continue;
    // Each body stands twice, in two contexts chosen at random.
    std::array contexts{random.below(5), random.below(5)};
    auto twice = [&](TypeId binder, bool isLeft) {
      std::vector<TypeId> parts;
      for (unsigned context : contexts) {
        TypeId side = (context % 2 == 0) == isLeft ? a : b;
        std::vector<TypeId> wide = padding;
        wide.push_back(types.body(side));
        TypeId part = types.tuple(wide);
        TypeId inner = context % 2 == 0 ? part : types.arrow(part, intType);
        std::vector<TypeId> own(types.operands(a).begin(),
                                types.operands(a).end());
        own.back() = inner;
        if (context == 4 && own.size() == 2)
          own.front() = boolType;
        parts.push_back(context < 2 ? inner : types.rebuild(a, own));
      }
      std::vector<TypeId> whole(types.operands(binder).begin(),
                                types.operands(binder).end());
      whole.back() = types.tuple(parts);
      return types.rebuild(binder, whole);
    };
    TypeId sub = twice(a, true), super = twice(b, false);
    std::optional<bool> expected = questions.answerBy("nominal", sub, super);
    if (expected && questions.subtyping.holds(sub, super) != *expected)
      FAIL(questions.show(sub, super));
    // The search for a reason has the same memory, and meets it in another
    // order.
    if (expected == false)
      REQUIRE_FALSE(questions.subtyping.mismatch(sub, super).clash.empty());
    ++(expected == true ? related : unrelated);
  }
  CHECK(related > 50);
  CHECK(unrelated > 50);
}
