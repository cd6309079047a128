// `quick`, the default algorithm for types without `&`: the Amber rules (Zhou
// Fig. 5.2) on interned types, with the kernel rule and both kinds of bound
// (Fig. 8.6).
//
// Without `&`, equivalent types are one node. So two `mu`s are entered only if
// they are not equivalent, and then their variable may meet itself only with
// the sides as they were on entry. Nothing is substituted, and nothing is tried
// twice: the first failure is the answer.
#pragma once

#include "support/PairTable.h"
#include "typecheck/iso/Bounds.h"
#include "typecheck/shared/Mismatch.h"

namespace subsume::iso {

class Quick {
public:
  explicit Quick(TypeStore &types) : types(types), bounds(types) {}

  /// Throws OutOfFuel if shared parts must be compared under too many
  /// different bounds.
  bool holds(TypeId sub, TypeId super);
  /// For two types of which holds() is false.
  Mismatch mismatch(TypeId sub, TypeId super);

private:
  struct Goal {
    TypeId sub, super;
    /// Whether the sides have changed places an odd number of times.
    bool isSwapped;
  };
  /// Two `mu`s that have been entered, and the quantifiers around them.
  struct Binder {
    Goal goal;
    uint32_t quantifiers;
  };
  /// A variable that met itself: its binder's position, and the sides there.
  struct Meeting {
    uint32_t binder : 31;
    uint32_t isSwapped : 1;
    bool operator==(const Meeting &) const = default;
    bool operator<(const Meeting &other) const { return binder < other.binder; }
  };
  /// A quantified variable whose bound was followed.
  struct BoundUse {
    uint32_t binder;
    TypeId quantifier;
    bool operator==(const BoundUse &) const = default;
    bool operator<(const BoundUse &other) const {
      return binder < other.binder;
    }
  };
  /// What a comparison has needed of its variables, in order.
  template <typename Need> struct Log {
    struct Range {
      size_t first, end;
    };
    /// The part of `needs` that concerns the outermost `binderCount` binders,
    /// as a range of `summaries`, with no repeats.
    Range summarise(Range range, uint32_t binderCount);
    void clear() {
      needs.clear();
      summaries.clear();
    }

    std::vector<Need> needs, summaries;
  };
  /// An open pair that held. Its nodes do not say what its variables mean, so
  /// it holds elsewhere only if the meetings inside it are allowed there too,
  /// and the bounds that it followed are the same.
  struct OpenPair {
    uint32_t binderCount, quantifiers;
    Log<Meeting>::Range meetings;
    Log<BoundUse>::Range boundUses;
    bool isSwapped;
    /// Put off until the pair is met again, as most never are.
    bool isSummarised;
  };
  enum class Outcome : uint8_t { Holds, Fails, Continues };

  bool decide(TypeId sub, TypeId super);
  bool below(Goal goal);
  bool isImmediate(const Goal &goal);
  bool premiseHolds(const Goal &premise, const Step &step);
  Outcome applyRule(Goal &goal);
  Outcome members(Goal &goal);
  Outcome quantified(Goal &goal);
  Outcome promoted(Goal &goal);
  Outcome fail(const Goal &goal) {
    failure = goal;
    return Outcome::Fails;
  }

  bool mayBeRemembered(TypeId sub) const {
    auto index = static_cast<size_t>(sub);
    return index < isRemembered.size() && isRemembered[index];
  }

  // QuickMemory.cpp
  void remember(const Goal &goal, const OpenPair &pair, size_t cost);
  bool recall(const Goal &goal);
  bool repeatBoundUses(const OpenPair &pair);
  bool repeatMeetings(const OpenPair &pair, bool isSwapped);

  void descend(const Step &step) {
    if (isExplaining)
      path.push_back(step);
  }

  // QuickMismatch.cpp
  OpenType opened(TypeId type, bool isFromLeft, size_t binderCount,
                  TypeList variables);
  void explainBounds(Mismatch &mismatch, TypeList variables);
  void explainBinder(Mismatch &mismatch, uint32_t index, TypeList variables);

  TypeStore &types;
  Bounds bounds;
  /// For each pair of `mu`s entered, whether the sides were swapped there.
  std::vector<uint8_t> wasSwapped;
  std::vector<Premise> premises;

  Log<Meeting> meetings;
  Log<BoundUse> boundUses;
  PairTable<bool> closedPairs;
  PairTable<OpenPair> openPairs;
  /// By subtype: whether either table may have a pair for it.
  std::vector<bool> isRemembered;
  /// The rules applied, where a remembered pair counts as one.
  size_t steps = 0;
  /// Those of this question that were spent on a pair that had held before.
  size_t repeatedSteps = 0;

  bool isExplaining = false;
  std::vector<Step> path;
  /// In step with `wasSwapped`, but kept only for a message.
  std::vector<Binder> binders;
  Goal failure{};
};

} // namespace subsume::iso
