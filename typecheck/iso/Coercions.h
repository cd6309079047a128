// The coercions of the three calculi, and the evidence that `fmu` passes for a
// bound. In `merge` they are the casts of Zhou Fig. 7.7.
//
// They are built from the two types, with no derivation at hand. Two `mu`s are
// coerced through their unfoldings, which the unfolding lemma (Lemmas 8, 75, 81
// and 122) promises to be related; the recursion ends when it meets the two
// `mu`s again.
#pragma once

#include "ir/core/Coercions.h"
#include "typecheck/iso/Subtyping.h"

namespace subsume::iso {

class Coercions {
public:
  Coercions(Subtyping &subtyping, CoercionStore &store)
      : subtyping(subtyping), types(subtyping.types), store(store) {}

  // Each is for two types that are known to be related.

  /// Its nodes have closed types, whose size is quadratic in the nesting of
  /// `mu`s. It throws StackExhausted rather than make over `mostTypes` of them.
  CoercionId whole(TypeId sub, TypeId super, size_t mostTypes = 8'000'000);
  /// Between two `mu`s, converts the outer layer and leaves the children as
  /// they are. That is what structural `fold` and `unfold` need of a bound.
  CoercionId layer(TypeId sub, TypeId super);

  /// The whole and the layer of the bound of a free variable.
  std::vector<EvidenceId> evidenceOf(TypeId variable);
  /// For a variable that no term binds.
  void assume(TypeId variable) { declareEvidence(variable, true); }

  /// The operand of an intersection at `position`.
  CoercionId select(TypeId intersection, uint32_t position);

private:
  enum Half : uint8_t { Whole, Layer };

  CoercionId coercion(TypeId sub, TypeId super);
  CoercionId applyRule(TypeId sub, TypeId super);
  CoercionId fromOperand(const Match &match);
  CoercionId recursive(TypeId sub, TypeId super);
  CoercionId quantified(TypeId sub, TypeId super);
  CoercionId fromPremises(CoercionKind kind, const Match &match);
  CoercionId hypothesis(TypeId variable, Half half);
  CoercionId through(const Match &match, Half half, CoercionId rest);
  void declareEvidence(TypeId variable, bool isAssumed);

  Subtyping &subtyping;
  TypeStore &types;
  CoercionStore &store;
  size_t largestStore = 0;
  PairTable<CoercionId> wholes, layers;
  std::unordered_map<TypeId, std::vector<EvidenceId>> evidence;
};

} // namespace subsume::iso
