// Subtyping is undecidable in both calculi (Pierce ch. 6), so each search has a
// budget of steps. Once that is spent every rule fails at once, and the search
// returns without remembering anything.
//
// A semi-decision procedure (4.2) may not let one premise that never ends hide
// another that settles the rule. So a question that a depth-first search leaves
// open is searched again, with a growing limit on the steps along any one
// branch. A premise that is beyond that *reach* leaves fuel for the next.
#pragma once

#include "support/DeepStack.h"
#include "typecheck/shared/Answer.h"
#include "typecheck/shared/Session.h"

namespace subsume::pierce {

inline constexpr uint64_t defaultFuel = 1'000'000;

class Fuel {
public:
  explicit Fuel(uint64_t steps) : left(steps), reachLeft(~uint64_t{0}) {}
  Fuel(uint64_t steps, uint64_t reach) : left(steps), reachLeft(reach) {}

  /// Pays for a rule, and tells whether the search may go on.
  bool spend(uint64_t steps = 1) {
    checkStackDepth();
    exhausted = exhausted || left < steps || reachLeft < steps;
    left -= std::min(left, steps);
    reachLeft -= std::min(reachLeft, steps);
    return !exhausted;
  }
  /// Whether this branch has no answer, for want of steps or of reach.
  bool isExhausted() const { return exhausted; }
  void giveUp() { exhausted = true; }
  uint64_t remaining() const { return left; }
  uint64_t reach() const { return reachLeft; }

  /// Asks a premise, which uses up steps but none of the reach of this branch.
  template <typename Search> Answer branch(const Search &search) {
    if (exhausted)
      return Answer::Unknown;
    Fuel inner(left, reachLeft);
    bool holds = search(inner);
    left = inner.left;
    return inner.exhausted ? Answer::Unknown : answerFor(holds);
  }
  /// The first of `count` premises for which `ask(position, fuel)` is known to
  /// give `wanted`. If there is none but there may be, this is exhausted.
  template <typename Ask>
  std::optional<size_t> find(bool wanted, size_t count, const Ask &ask) {
    bool isOpen = false;
    for (size_t i = 0; i < count; ++i) {
      Answer answer = branch([&](Fuel &inner) { return ask(i, inner); });
      if (answer == answerFor(wanted))
        return i;
      isOpen = isOpen || answer == Answer::Unknown;
    }
    exhausted = exhausted || isOpen;
    return std::nullopt;
  }
  template <typename Ask> bool all(size_t count, const Ask &ask) {
    return !find(false, count, ask) && !exhausted;
  }

private:
  uint64_t left, reachLeft;
  bool exhausted = false;
};

/// What `search` gives on the first Fuel that is enough for it. Budgets grow to
/// `steps`, so that more fuel delays no answer. Each is spent once depth first,
/// and once on growing reaches. One that outlasts the deep stack is the last.
template <typename Search>
auto searchWithin(uint64_t steps, const Search &search) {
  constexpr uint64_t firstBudget = 1 << 16, growth = 16, firstReach = 8;
  std::optional<std::invoke_result_t<Search, Fuel &>> found;
  // It gives the steps that are left.
  auto attempt = [&](Fuel fuel, uint64_t budget) -> uint64_t {
    try {
      auto result = search(fuel);
      if (!fuel.isExhausted())
        found.emplace(std::move(result));
      return fuel.remaining();
    } catch (const StackExhausted &) {
      steps = budget;
      return 0;
    }
  };
  for (uint64_t budget = std::min(steps, firstBudget);;
       budget = budget > steps / growth ? steps : budget * growth) {
    attempt(Fuel(budget), budget);
    for (uint64_t left = budget, reach = firstReach; !found && reach < left;
         reach += reach / 2)
      left = attempt(Fuel(left, reach), budget);
    if (found || budget == steps)
      return found;
  }
}

/// The same, for a question with the answer yes or no.
template <typename Search>
Answer askWithin(uint64_t steps, const Search &search) {
  std::optional<bool> holds = searchWithin(steps, search);
  return holds ? answerFor(*holds) : Answer::Unknown;
}

/// Thrown if the search for the coercion of a true claim runs out of fuel.
struct CoercionOutOfFuel : std::exception {};

/// Why an answer is Unknown, and what the user can do about it.
std::string outOfFuelReason(uint64_t steps);

/// An error of class `limit`. `question` completes "cannot decide ...".
[[noreturn]] void rejectUndecided(Span span, const std::string &question,
                                  uint64_t steps);

} // namespace subsume::pierce
