// The formulations of iso-recursive subtyping that `--subtyping` offers beside
// the default ones, each as its figure gives the rule for `mu`.
#pragma once

#include "typecheck/iso/Formulation.h"

#include <unordered_set>

namespace subsume::iso {

/// Zhou Fig. 3.3, cut off after three unfoldings.
class FiniteUnfoldings final : public Formulation {
public:
  using Formulation::Formulation;

private:
  bool recursive(TypeId sub, TypeId super) override;
};

/// Fig. 4.1. It is unsound with `&` (6.3.2).
class DoubleUnfoldings final : public Formulation {
public:
  using Formulation::Formulation;

private:
  bool recursive(TypeId sub, TypeId super) override;
};

/// Fig. 4.2, which is the definition of all three calculi.
class NominalUnfoldings final : public Formulation {
public:
  using Formulation::Formulation;

private:
  bool recursive(TypeId sub, TypeId super) override;
};

/// Fig. 5.1, for types with no `&` and no bounds.
class WeaklyPositive final : public Formulation {
public:
  using Formulation::Formulation;

private:
  bool recursive(TypeId sub, TypeId super) override;
  bool restricts(TypeId variable, bool isPositive, TypeId sub, TypeId super);
};

/// Fig. 5.2. It is incomplete with `&`.
class AmberRules final : public Formulation {
public:
  using Formulation::Formulation;

private:
  bool recursive(TypeId sub, TypeId super) override;
  bool throughBounds(const Match &match) override;

  /// The left variables of the assumptions.
  std::unordered_set<TypeId> assumed;
};

} // namespace subsume::iso
