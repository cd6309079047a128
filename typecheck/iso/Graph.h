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

#include "typecheck/iso/Fuel.h"
#include "typecheck/iso/SubtypingRules.h"
#include "typecheck/shared/Places.h"

namespace subsume::iso {

class Graph {
public:
  struct Goal {
    PlaceId sub, super;
  };

  explicit Graph(SubtypingRules &rules)
      : places(rules.types), types(rules.types), rules(rules) {}

  /// These throw OutOfFuel rather than fill the memory with pairs.
  bool holds(TypeId sub, TypeId super) { return holds(root(sub, super)); }
  bool holds(Goal goal);
  /// For two types of which holds() is false.
  Mismatch mismatch(TypeId sub, TypeId super);
  /// Whether what it remembers has taken much of its allowance.
  bool isCrowded() const { return verdicts.size() > mostPairs / 2; }

  Goal root(TypeId sub, TypeId super) {
    return {places.root(sub), places.root(super)};
  }
  Match match(Goal goal) {
    return {rules, places.type(goal.sub), places.type(goal.super)};
  }
  /// Where a premise of the rule for `goal` stands.
  Goal inside(Goal goal, const Premise &premise) {
    if (premise.isSwapped)
      std::swap(goal.sub, goal.super);
    // The rules for `&` and for bounds leave one side where it is.
    auto placeOf = [&](PlaceId whole, TypeId part) {
      return part == places.type(whole) ? whole : places.inside(whole, part);
    };
    return {placeOf(goal.sub, premise.sub), placeOf(goal.super, premise.super)};
  }
  /// What a variable that meets itself asks for.
  Goal bindersOf(Goal goal) const {
    return {places.binderOf(goal.sub), places.binderOf(goal.super)};
  }

  Places places;

private:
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
  std::optional<uint32_t> refutedAt(Goal goal);

  // GraphMismatch.cpp
  bool enterCause(Goal &goal, Mismatch &mismatch);
  bool enterOperand(const Match &found, Goal &goal, Mismatch &mismatch);
  Mismatch pathToClash(Goal &goal);

  const TypeStore &types;
  SubtypingRules &rules;
  PairTable<Verdict> verdicts;
  uint32_t refutations = 0;
  /// By round; the last is the one under way.
  std::vector<bool> hasStood;
  std::vector<Goal> trusted;
};

} // namespace subsume::iso
