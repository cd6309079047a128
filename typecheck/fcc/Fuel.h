// The budget of one run of the search, whose relation is undecidable (§7.3).
#pragma once

#include "ir/core/Types.h"

namespace subsume::fcc {

/// Ends a run as a whole.
struct OutOfFuel {};

class Fuel {
public:
  /// With no budget it never runs out.
  Fuel(const TypeStore &types, std::optional<uint64_t> budget)
      : types(types), budget(budget), typesAtStart(types.size()) {}

  void refill() {
    typesAtStart = types.size();
    goals = steps = 0;
  }
  /// Pays for one goal.
  void spend() {
    if (budget && ++goals > *budget)
      throw OutOfFuel();
    work(0);
  }
  /// Counts the steps between goals, and the types that were made. On huge
  /// types those could take hours within the budget of goals, so they have a
  /// generous one of their own.
  void work(size_t count) {
    steps += count;
    size_t made = types.size() - typesAtStart;
    if (budget && (steps + stepsPerType * made) / stepsPerGoal >
                      std::max(*budget, leastWorkBudget))
      throw OutOfFuel();
  }

private:
  static constexpr uint64_t stepsPerGoal = 200, stepsPerType = 8,
                            leastWorkBudget = 100'000;

  const TypeStore &types;
  std::optional<uint64_t> budget;
  size_t typesAtStart;
  uint64_t goals = 0, steps = 0;
};

} // namespace subsume::fcc
