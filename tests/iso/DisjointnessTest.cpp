// Top-like types and disjointness (Zhou Lemmas 84 to 87), on random types.

#include "typecheck/iso/Disjointness.h"
#include "tests/harness/Catch.h"
#include "tests/iso/Fragments.h"

using namespace subsume;
using namespace subsume::iso;

namespace {

/// Fig. 7.5, with Bot standing in for a type of whatever shape the other has.
TypeId commonSupertype(TypeStore &types, TypeId a, TypeId b) {
  if (types.is(b, TypeKind::Intersection) || (a == botType && b != botType))
    if (!types.is(a, TypeKind::Intersection))
      std::swap(a, b);
  TypeKind kind = types.kind(a);
  if (kind == TypeKind::Intersection) {
    std::vector<TypeId> parts;
    for (TypeId operand : types.operands(a))
      parts.push_back(commonSupertype(types, operand, b));
    return types.intersection(parts);
  }
  if (b != botType &&
      (kind != types.kind(b) || types.payload(a) != types.payload(b)))
    return topType;
  if (types.operands(a).empty())
    return a;
  TypeId last = commonSupertype(types, types.operands(a).back(),
                                b == botType ? b : types.operands(b).back());
  if (kind == TypeKind::Arrow)
    return types.arrow(botType, last);
  if (kind == TypeKind::Record && last == topType) // the labels differ
    return topType;
  return types.rebuild(a, {&last, 1});
}

} // namespace

TEST_CASE("a type is top-like exactly when it is equivalent to Top") {
  Questions questions(Fragment::Merge, 1);
  size_t topLike = 0;
  for (int i = 0; i < 1000; ++i) {
    TypeId type = questions.pair(6).second;
    bool isTopLike = questions.types[type].isTopLike;
    topLike += isTopLike;
    INFO(questions.show(type));
    REQUIRE(questions.subtyping.holds(topType, type) == isTopLike);
  }
  CHECK(topLike > 100);
  CHECK(topLike < 900);
}

TEST_CASE("disjoint types have only top-like supertypes in common") {
  Questions questions(Fragment::Merge, 2);
  TypeStore &types = questions.types;
  Subtyping &subtyping = questions.subtyping;
  Disjointness disjointness(types);
  size_t disjoint = 0;
  constexpr size_t count = 3000;
  for (size_t i = 0; i < count; ++i) {
    TypeId a = questions.type(10);
    TypeId b = questions.random.mutate(questions.random.mutate(a));
    INFO(questions.show(a) << " and " << questions.show(b));
    bool holds = disjointness.holds(a, b);
    disjoint += holds;
    REQUIRE(disjointness.holds(b, a) == holds);
    if (i % 10 == 0)
      REQUIRE(disjointness.derive(a, b).holds == holds);

    TypeId common = commonSupertype(types, a, b);
    REQUIRE(subtyping.holds(a, common));
    REQUIRE(subtyping.holds(b, common));
    REQUIRE(types[common].isTopLike == holds);

    TypeId wider = questions.random.widen(a);
    if (holds && subtyping.holds(a, wider))
      REQUIRE(disjointness.holds(wider, b));
    if (!holds)
      REQUIRE_FALSE(disjointness.overlap(a, b).clash.empty());
  }
  CHECK(disjoint > count / 5);
  CHECK(disjoint < count * 4 / 5);
}
