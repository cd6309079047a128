// Subtyping is undecidable in both calculi (Pierce ch. 6), so each question has
// a budget of steps. Once that is spent every rule fails at once, the search
// returns without remembering anything, and the answer is Unknown.
#pragma once

#include "support/DeepStack.h"
#include "typecheck/shared/Answer.h"
#include "typecheck/shared/Session.h"

namespace subsume::pierce {

inline constexpr uint64_t defaultFuel = 1'000'000;

class Fuel {
public:
  explicit Fuel(uint64_t steps) : left(steps) {}

  /// Pays for a rule, and tells whether the search may go on.
  bool spend(uint64_t steps = 1) {
    checkStackDepth();
    exhausted = exhausted || left < steps;
    left -= exhausted ? left : steps;
    return !exhausted;
  }
  bool isExhausted() const { return exhausted; }
  uint64_t remaining() const { return left; }

private:
  uint64_t left;
  bool exhausted = false;
};

/// Asks one question, which `search` decides with the Fuel that it is given. A
/// budget that outlasts even the deep stack ends the question just the same.
template <typename Search> Answer askWithin(uint64_t steps, Search search) {
  Fuel fuel(steps);
  try {
    bool holds = search(fuel);
    return fuel.isExhausted() ? Answer::Unknown : answerFor(holds);
  } catch (const StackExhausted &) {
    return Answer::Unknown;
  }
}

/// Thrown if the search for the coercion of a true claim runs out of fuel.
struct CoercionOutOfFuel : std::exception {};

/// Why an answer is Unknown, and what the user can do about it.
std::string outOfFuelReason(uint64_t steps);

/// An error of class `limit`. `question` completes "cannot decide ...".
[[noreturn]] void rejectUndecided(Span span, const std::string &question,
                                  uint64_t steps);

} // namespace subsume::pierce
