// The context of the Amber rules (Zhou Fig. 5.2) on interned types: the binders
// that a comparison has entered, and the pairs that are known to hold under
// them, so that a shared part is compared once.
//
// Without `&`, equivalent types are one node. So two `mu`s are entered only if
// they are not equivalent, and then their variable may meet itself only with
// the sides as they were on entry.
#pragma once

#include "support/PairTable.h"
#include "typecheck/iso/SubtypingRules.h"

namespace subsume::iso {

/// A pair is remembered only if it took this many steps. That bounds the work
/// on shared types as well as a full table would, up to a constant, and spares
/// the others a hash table entry for each node.
constexpr size_t worthRemembering = 256;

class AmberContext {
public:
  struct Goal {
    TypeId sub, super;
    /// Whether the sides have changed places an odd number of times.
    bool isSwapped;
  };
  /// The state in which work on a goal began.
  struct Mark {
    size_t steps, meetings, boundUses, binderCount, quantifiers;
  };

  explicit AmberContext(TypeStore &types) : bounds(types), types(types) {}

  /// For a new question. Only the closed pairs are kept.
  void reset();
  /// Whether it holds by a rule with no premise.
  bool isImmediate(const Goal &goal);
  /// Whether it has held before, in a context that allows no more than this.
  bool isKnown(const Goal &goal) {
    return mayBeRemembered(goal.sub) && recall(goal);
  }

  void enterMus(const Goal &goal) { wasSwapped.push_back(goal.isSwapped); }
  /// For two of one kind. Gives false unless their bounds are equivalent.
  bool enterQuantifiers(const Goal &goal);
  /// Notes that the comparison goes on with the bound of `variable`.
  void useBound(TypeId variable);

  Mark mark() const {
    return {steps, meetings.needs.size(), boundUses.needs.size(),
            wasSwapped.size(), bounds.depth()};
  }
  /// Leaves the binders of a goal that has held. Throws OutOfFuel if shared
  /// parts have been compared under too many different bounds.
  void conclude(const Goal &goal, const Mark &start) {
    wasSwapped.resize(start.binderCount);
    bounds.truncate(start.quantifiers);
    if (steps - start.steps >= worthRemembering)
      remember(goal, start);
  }

  Bounds bounds;
  PairTable<bool> closedPairs;

private:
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

  bool mayBeRemembered(TypeId sub) const {
    auto index = static_cast<size_t>(sub);
    return index < isRemembered.size() && isRemembered[index];
  }
  void remember(const Goal &goal, const Mark &start);
  bool recall(const Goal &goal);
  bool repeatBoundUses(const OpenPair &pair);
  bool repeatMeetings(const OpenPair &pair, bool isSwapped);

  TypeStore &types;
  /// For each pair of `mu`s entered, whether the sides were swapped there.
  std::vector<uint8_t> wasSwapped;

  Log<Meeting> meetings;
  Log<BoundUse> boundUses;
  PairTable<OpenPair> openPairs;
  /// By subtype: whether either table may have a pair for it.
  std::vector<bool> isRemembered;
  /// The rules applied, where a remembered pair counts as one.
  size_t steps = 0;
  /// Those of this question that were spent on a pair that had held before.
  size_t repeatedSteps = 0;
};

inline bool AmberContext::isImmediate(const Goal &goal) {
  ++steps;
  auto [sub, super, isSwapped] = goal;
  if (sub != super)
    return axiomFor(types, Axioms::Plain, sub, super) != Rule::None;
  // Amber-Self. Equal open nodes are not enough: their variables differ.
  if (types[sub].looseMu == 0)
    return true;
  if (!types.is(sub, TypeKind::MuIndex))
    return false;
  // Amber-Var
  auto binder =
      static_cast<uint32_t>(wasSwapped.size() - 1 - types.payload(sub));
  if (wasSwapped[binder] != isSwapped)
    return false;
  meetings.needs.push_back({binder, isSwapped});
  return true;
}

} // namespace subsume::iso
