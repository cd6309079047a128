// Subtyping on canonical types (Pierce 4.2.2, 4.2.7), for comparison. Both
// sides are flattened into conjuncts, and each conjunct on the right must be
// above one on the left. It decides the same relation as the queue algorithm.
#pragma once

#include "typecheck/pierce/DirectSubtyping.h"

namespace subsume::pierce {

class CanonicalSubtyping final : public DirectSubtyping {
public:
  using DirectSubtyping::DirectSubtyping;

private:
  Rule match(TypeId sub, TypeId super, std::vector<Premise> &premises,
             Fuel &fuel, size_t maxBinders) override;
  bool goesToBound(TypeId, TypeId) const override { return false; }
  /// 4.2.7.1, without repeats. A domain or a bound is flattened only when it is
  /// compared. Each conjunct that is made costs a step.
  const std::vector<TypeId> &flatten(TypeId type, Fuel &fuel);

  std::unordered_map<TypeId, std::vector<TypeId>> flattened;
};

} // namespace subsume::pierce
