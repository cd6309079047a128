// The algorithms that `--subtyping` can name, and the types that each is for.
#pragma once

#include "typecheck/iso/Formulation.h"
#include "typecheck/iso/Subtyping.h"

namespace subsume::iso {

constexpr uint64_t defaultFuel = 10'000'000;

struct Algorithm {
  std::string_view name;
  bool takesIntersections, takesBounds, takesFuel;
  /// Throws OutOfFuel.
  bool (*decide)(Subtyping &, TypeId sub, TypeId super, Fuel);
  /// Null for an algorithm that has no figure of its own in the thesis.
  Derivation (*derive)(Subtyping &, TypeId sub, TypeId super, Fuel);

  /// What these two types, or their relation, have that it is not made for.
  std::optional<std::string_view> obstacle(const Subtyping &subtyping,
                                           TypeId sub, TypeId super) const;
};

std::span<const Algorithm> algorithms();

} // namespace subsume::iso
