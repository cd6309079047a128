// `quick`, the default algorithm for types without `&`: the Amber rules (Zhou
// Fig. 5.2) on interned types, with the kernel rule and both kinds of bound
// (Fig. 8.6).
//
// Without `&`, equivalent types are one node. So two `mu`s are entered only if
// they are not equivalent, and then their variable may meet itself only with
// the sides as they were on entry. Nothing is substituted, and nothing is tried
// twice: the first failure is the answer.
#pragma once

#include "typecheck/iso/Bounds.h"
#include "typecheck/shared/Mismatch.h"

namespace subsume::iso {

class Quick {
public:
  explicit Quick(TypeStore &types) : types(types), bounds(types) {}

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
  /// An open pair that held. Its nodes do not say what its variables mean, so
  /// it holds elsewhere only if the meetings inside it are allowed there too.
  struct OpenPair {
    uint32_t binderCount, scope;
    bool isSwapped;
    size_t firstMeeting, endOfMeetings;
    /// Whether that range is of `summaries`, where only its loose variables
    /// stand, once each; at first it is of `meetings`.
    bool isReduced;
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

  void remember(const Goal &goal, size_t firstMeeting);
  bool mayBeRemembered(TypeId sub) const {
    auto index = static_cast<size_t>(sub);
    return index < isRemembered.size() && isRemembered[index];
  }
  bool recall(const Goal &goal);
  void reduce(OpenPair &pair);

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

  std::vector<Meeting> meetings, summaries;
  PairTable<bool> closedPairs;
  PairTable<OpenPair> openPairs;
  /// By subtype: whether either table may have a pair for it.
  std::vector<bool> isRemembered;
  /// The rules applied, where a remembered pair counts as one.
  size_t steps = 0;

  bool isExplaining = false;
  std::vector<Step> path;
  /// In step with `wasSwapped`, but kept only for a message.
  std::vector<Binder> binders;
  Goal failure{};
};

} // namespace subsume::iso
