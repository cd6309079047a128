// A solver for constraints over finite domains. It propagates to a fixed point,
// guesses when nothing moves, and undoes a guess that empties a domain.
//
// Each constraint has a guard, a variable that says whether its branch of the
// program is live, so the constraints are all known before the search. When a
// variable runs out of values, the search jumps back over every guess that does
// not touch the variable's connected component. That has the effect of solving
// components apart, and costs nothing until something fails.
#pragma once

#include "support/PairTable.h"

#include <functional>
#include <map>
#include <optional>
#include <queue>

namespace subsume::nominal {

using Value = uint32_t;
/// Sorted.
using Values = std::vector<Value>;
using Unknown = uint32_t;
/// An interned set of values.
enum class Domain : uint32_t { Anything, Empty };

class Solver;

/// Narrows domains, and gives false if the constraint cannot hold. It keeps no
/// state that a guess could spoil, and is exact once all its unknowns are
/// known.
using Constraint = std::function<bool(Solver &)>;

class Solver {
public:
  /// The values of a guard.
  static constexpr Value dead = 0, live = 1;
  /// The guard that is always live.
  static constexpr Unknown always = 0;

  Solver();

  Domain intern(const Values &values);
  /// Not of Domain::Anything.
  const Values &valuesIn(Domain domain) const {
    return *sets[static_cast<uint32_t>(domain)];
  }
  /// It is guessed only where its guard is live.
  Unknown addUnknown(Domain domain, Unknown guard = always);
  Unknown constant(Value value);
  /// Constraints are numbered from 0, and the lower are propagated first.
  void add(Constraint constraint, Unknown guard, std::vector<Unknown> unknowns);

  Domain domainOf(Unknown unknown) const { return unknowns[unknown].domain; }
  std::optional<Value> valueOf(Unknown unknown) const;
  bool allows(Unknown unknown, Value value) const;
  /// These give false if no value is left.
  bool restrict(Unknown unknown, Domain domain);
  bool assign(Unknown unknown, Value value);
  bool propagate();

  /// The values to try for an unknown, best first.
  using Candidates = std::function<std::vector<Value>(Unknown)>;
  /// Guesses in this order. Success leaves the solution in place.
  bool solve(const std::vector<Unknown> &order, const Candidates &candidates);
  /// Visits each assignment of `order` that survives propagation and that
  /// `prunes` does not cut off, until `visit` gives true.
  bool enumerate(const std::vector<Unknown> &order,
                 const Candidates &candidates,
                 const std::function<bool()> &visit,
                 const std::function<bool()> &prunes = nullptr);

  /// Takes back, when it ends, all that was assigned since it began.
  class Trial {
  public:
    explicit Trial(Solver &solver)
        : solver(solver), trailSize(solver.trail.size()),
          level(solver.level++) {}
    Trial(const Trial &) = delete;
    Trial &operator=(const Trial &) = delete;
    ~Trial() {
      solver.undo(trailSize);
      solver.level = level;
    }

  private:
    Solver &solver;
    size_t trailSize;
    uint32_t level;
  };

  /// Hears of each failure, and of the number of guesses before it. The blame
  /// goes to the latest constraint that took part, and the domains are those
  /// from just before it did.
  std::function<void(size_t constraint, uint32_t guesses)> onFailure;
  /// Starts the count towards the limit on undone guesses again.
  void resetBudget() { undone = steps = 0; }

private:
  struct State {
    Domain domain;
    /// The number of guesses in force when the domain last changed.
    uint32_t level = 0;
    Unknown guard;
    uint32_t visit = 0;
    std::vector<uint32_t> watchers;
  };
  struct Entry {
    Constraint constraint;
    /// The guard is the first.
    std::vector<Unknown> unknowns;
    bool isQueued = false;
    uint32_t visit = 0;
  };
  struct Change {
    Unknown unknown;
    Domain domain;
    uint32_t level;
  };

  Domain intersection(Domain one, Domain other);
  void enqueue(uint32_t constraint);
  void clearQueue();
  void undo(size_t trailSize);
  void countUndoneGuess();
  void countStep();
  bool needsGuess(Unknown unknown) const;
  uint32_t levelToBlame(Unknown exhausted);

  std::map<Values, Domain> domains;
  std::vector<const Values *> sets;
  PairTable<Domain> intersections;
  std::map<Value, Unknown> constants;
  std::vector<State> unknowns;
  std::vector<Entry> entries;
  std::priority_queue<uint32_t, std::vector<uint32_t>, std::greater<>> queue;
  std::vector<Change> trail;
  uint32_t level = 0, visits = 0;
  size_t undone = 0, steps = 0;
};

} // namespace subsume::nominal
