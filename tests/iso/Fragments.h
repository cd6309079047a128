// The fragments of the three calculi, as sources of random questions.
#pragma once

#include "ir/core/TypePrinter.h"
#include "tests/generators/RandomTypes.h"
#include "typecheck/iso/Algorithms.h"
#include "typecheck/shared/Calculus.h"

namespace subsume::iso {

enum class Fragment : uint8_t { Basic, Iso, Intersections, Merge, Fmu };

class Questions {
public:
  Questions(Fragment fragment, uint64_t seed)
      : subtyping(types, fragment == Fragment::Merge ? Axioms::TopLike
                                                     : Axioms::Plain),
        random(types, formersOf(fragment), seed) {}

  /// Half of the types are `mu`s, where the algorithms differ.
  TypeId type(unsigned largest = 16) {
    bool wantsMu = random.oneIn(2);
    for (;;)
      if (TypeId made = random.type(3 + random.below(largest - 2));
          !wantsMu || types.is(made, TypeKind::Mu))
        return made;
  }
  std::pair<TypeId, TypeId> pair(unsigned largest = 16) {
    TypeId first = type(largest);
    return {first, random.relative(first)};
  }

  /// Nothing if it runs out of fuel.
  std::optional<bool> answerBy(std::string_view algorithm, TypeId sub,
                               TypeId super) {
    try {
      return findNamed(algorithms(), algorithm)
          ->decide(subtyping, sub, super, Fuel(100'000));
    } catch (const OutOfFuel &) {
      return std::nullopt;
    }
  }
  std::string show(TypeId type) const {
    return showType(types, type, {.width = 100'000});
  }
  std::string show(TypeId sub, TypeId super) const {
    return "(" + show(sub) + ") <: " + show(super);
  }

  TypeStore types;
  Subtyping subtyping;
  RandomTypes random;

private:
  Formers formersOf(Fragment fragment) {
    switch (fragment) {
    case Fragment::Basic:
      return {.bot = false,
              .real = false,
              .tuples = false,
              .records = false,
              .variants = false};
    case Fragment::Iso:
      return {.leaves = {types.freshVariable(Symbol("V"))}};
    case Fragment::Intersections:
      return {.intersections = true};
    case Fragment::Merge:
      return {.tuples = false,
              .variants = false,
              .singleFields = true,
              .intersections = true};
    case Fragment::Fmu:
      break;
    }
    TypeId lower = types.freshVariable(Symbol("L"), BoundKind::Upper, intType);
    TypeId upper = types.freshVariable(Symbol("U"), BoundKind::Lower, lower);
    return {.forall = true,
            .exists = true,
            .lowerBounds = true,
            .leaves = {lower, upper}};
  }
};

} // namespace subsume::iso
