// `graph`, the default algorithm for types with `&`, where equivalent types
// need not be equal. It decides nominal unfolding (Zhou Fig. 6.3 and 7.2) with
// no substitution.
//
// A label of that rule only ever asks whether the two `mu`s are related, one
// way or the other. So a variable that meets itself asks for the pair of its
// binders, and the relation is the greatest solution of all these questions. A
// round trusts every pair of binders that has not been refuted, and then checks
// those that it trusted. A no is final, since it was found under the most
// hopeful assumptions; a yes counts only once its whole round has stood.
#pragma once

#include "typecheck/iso/Axioms.h"
#include "typecheck/iso/Operands.h"
#include "typecheck/shared/Places.h"

namespace subsume::iso {

class Graph {
public:
  Graph(const TypeStore &types, Axioms axioms, Operands &operands)
      : places(types), types(types), axioms(axioms), operands(operands) {}

  /// These throw OutOfFuel rather than fill the memory with pairs.
  bool holds(TypeId sub, TypeId super) {
    return holds(places.root(sub), places.root(super));
  }
  bool holds(PlaceId sub, PlaceId super);
  /// For two types of which holds() is false.
  Mismatch mismatch(TypeId sub, TypeId super);
  /// Whether what it remembers has taken much of its allowance.
  bool isCrowded() const { return verdicts.size() > mostPairs / 2; }

  Places places;

private:
  struct Goal {
    PlaceId sub, super;
  };
  struct Verdict {
    /// Of a yes, its round. Of a no, how many came before it.
    uint32_t stamp;
    bool holds;
    /// Whether it held until a pair of binders that it trusted was refuted.
    bool heldOnce;
  };
  static constexpr size_t mostPairs = 16'000'000;

  bool below(Goal goal);
  bool applyRule(Goal goal);
  Goal inside(Goal goal, const Premise &premise);
  std::optional<uint32_t> refutedAt(Goal goal);

  // GraphMismatch.cpp
  bool enterCause(Goal &goal, Mismatch &mismatch);
  bool enterOperand(Goal &goal, Mismatch &mismatch);
  Mismatch pathToClash(Goal &goal);

  const TypeStore &types;
  Axioms axioms;
  Operands &operands;
  PairTable<Verdict> verdicts;
  uint32_t refutations = 0;
  /// By round; the last is the one under way.
  std::vector<bool> hasStood;
  std::vector<Goal> trusted;
};

} // namespace subsume::iso
