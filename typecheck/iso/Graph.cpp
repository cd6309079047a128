#include "typecheck/iso/Graph.h"

#include "support/DeepStack.h"

namespace subsume::iso {

bool Graph::holds(Goal goal) {
  for (;;) {
    hasStood.push_back(false);
    trusted.clear();
    if (!below(goal))
      return false;
    bool allHold = true;
    // The list grows meanwhile.
    for (size_t i = 0; i < trusted.size(); ++i)
      allHold &= below(trusted[i]);
    if (allHold) {
      hasStood.back() = true;
      return true;
    }
  }
}

std::optional<uint32_t> Graph::refutedAt(Goal goal) {
  const Verdict *verdict = verdicts.find(goal.sub, goal.super);
  if (!verdict || verdict->holds)
    return std::nullopt;
  return verdict->stamp;
}

bool Graph::below(Goal goal) {
  if (goal.sub == goal.super ||
      axiomFor(types, rules.axioms, places.type(goal.sub),
               places.type(goal.super)) != Rule::None)
    return true;
  auto round = static_cast<uint32_t>(hasStood.size() - 1);
  const Verdict *known = verdicts.find(goal.sub, goal.super);
  if (known &&
      (!known->holds || known->stamp == round || hasStood[known->stamp]))
    return known->holds;
  bool heldOnce = known != nullptr;

  checkStackDepth();
  if (verdicts.size() > mostPairs)
    throw OutOfFuel();
  bool holds = applyRule(goal);
  verdicts.set(goal.sub, goal.super,
               {holds ? round : refutations++, holds, heldOnce});
  return holds;
}

bool Graph::applyRule(Goal goal) {
  Match found = match(goal);
  if (found.rule != Rule::RecVar)
    return found.follows(
        [&](const Premise &premise) { return below(inside(goal, premise)); });
  Goal binders = bindersOf(goal); // S-FLabel
  if (refutedAt(binders))
    return false;
  trusted.push_back(binders);
  return true;
}

} // namespace subsume::iso
