#include "ir/core/TypePrinter.h"
#include "tests/harness/Catch.h"

using namespace subsume;

namespace {

/// A type with 2^height leaves.
TypeId tower(TypeStore &types, TypeId leaf, int height) {
  for (; height > 0; --height)
    leaf = types.tuple(std::vector{leaf, leaf});
  return leaf;
}

} // namespace

TEST_CASE("the order of labels is no part of a type") {
  TypeStore types;
  TypeId x = types.field(Symbol("x"), intType);
  TypeId y = types.field(Symbol("y"), boolType);
  TypeId record = types.record({y, x});
  CHECK(record == types.record({x, y}));
  CHECK(record != types.variant({x, y}));
  CHECK(types.positionOf(record, Symbol("y")) == 1U);
  CHECK_FALSE(types.positionOf(record, Symbol("w")));
}

TEST_CASE("unfolding does not capture under an inner binder") {
  TypeStore types;
  TypeId inner = types.mu(types.arrow(types.muIndex(0), types.muIndex(1)));
  TypeId outer = types.mu(types.arrow(inner, types.muIndex(0)));
  CHECK(types.unfold(outer) ==
        types.arrow(types.mu(types.arrow(types.muIndex(0), outer)), outer));
}

TEST_CASE("an open argument is shifted under the binders that it passes") {
  TypeStore types;
  TypeId under = types.mu(types.arrow(types.boundIndex(0), types.muIndex(0)));
  CHECK(types.instantiate(under, types.muIndex(0)) ==
        types.mu(types.arrow(types.muIndex(1), types.muIndex(0))));
}

TEST_CASE("abstracting and instantiating are inverse, on graphs") {
  TypeStore types;
  std::vector variables{types.freshVariable(Symbol("A")),
                        types.freshVariable(Symbol("B"))};
  TypeId type = tower(types, types.arrow(variables[0], variables[1]), 40);
  TypeId pattern = types.abstract(type, variables);
  CHECK_FALSE(types.mentions(pattern, variables[0]));
  CHECK(types.usesBoundIndex(pattern, 0));
  CHECK_FALSE(types.usesBoundIndex(pattern, 2));
  CHECK(types.instantiate(pattern, variables) == type);
  CHECK(types.instantiate(pattern, std::vector{intType, boolType}) ==
        tower(types, types.arrow(intType, boolType), 40));
}

TEST_CASE("substitution keeps normal forms") {
  TypeStore types;
  TypeId both = types.intersection(std::vector{intType, boolType});
  std::vector parts{types.boundIndex(0), unitType};
  CHECK(types.instantiate(types.intersection(parts), both) ==
        types.intersection(std::vector{intType, boolType, unitType}));
  CHECK(types.instantiate(types.nestedIntersection(parts), both) ==
        types.nestedIntersection(std::vector{both, unitType}));

  auto forall = [&](TypeId bound, TypeId body) {
    return types.quantifier(TypeKind::Forall, BoundKind::Upper, bound, body);
  };
  CHECK(types.instantiate(forall(types.boundIndex(0), types.boundIndex(0)),
                          botType) == forall(botType, botType));
}

TEST_CASE("a printed binder captures no free variable") {
  TypeStore types;
  Symbol name("X");
  TypeId type = types.quantifier(
      TypeKind::Forall, BoundKind::Upper, topType,
      types.arrow(types.boundIndex(0), types.freshVariable(name)));
  types.nameBinders(type, {&name, 1});
  CHECK(showType(types, type) == "forall X'. X' -> X");
}

TEST_CASE("a huge type prints short, and an abbreviation by its name") {
  TypeStore types;
  TypeId huge = tower(types, intType, 40);
  CHECK(showType(types, huge).size() < 600);
  types.spell(huge, {Symbol("Huge")});
  CHECK(showType(types, types.arrow(types.arrow(huge, huge), huge)) ==
        "(Huge -> Huge) -> Huge");
}
