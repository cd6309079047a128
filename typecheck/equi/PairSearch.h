// The default subtyping algorithm (Kozen, Palsberg and Schwartzbach; Brandt
// 10.1). No rule has a choice, so a goal holds exactly when no pair that the
// rules reach from it is a clash. Each pair is visited once, which takes O(n^2)
// time and space at worst, with no fuel and no recursion.
#pragma once

#include "typecheck/shared/Places.h"

namespace subsume::equi {

/// The rules that need no unfolding and have no premises, but for reflexivity.
inline bool holdsAtOnce(TypeId sub, TypeId super) {
  return sub == botType || super == topType ||
         (sub == intType && super == realType);
}

class PairSearch {
public:
  explicit PairSearch(TypeStore &types) : types(types), places(types) {}

  bool holds(TypeId sub, TypeId super);
  /// A shortest path to a clash, for a goal that does not hold.
  Mismatch mismatch(TypeId sub, TypeId super);

private:
  struct Goal {
    PlaceId sub, super;
    /// The goal that this is a premise of, and how.
    uint32_t parent;
    Step step;
  };

  /// The position in `goals` of the first clash.
  std::optional<uint32_t> findClash(TypeId sub, TypeId super);
  void enqueue(Goal goal);
  PlaceId headOf(PlaceId place);

  TypeStore &types;
  Places places;
  std::vector<Goal> goals;
  /// The last search that met each pair. What a search met is true only if
  /// the search succeeded: otherwise it may rest on a false assumption.
  PairTable<uint32_t> metBy;
  std::vector<bool> succeeded;
  PairTable<bool> answers;
  std::unordered_map<PlaceId, TypeId> closedNames;
};

} // namespace subsume::equi
