#include "typecheck/iso/Graph.h"

#include "support/DeepStack.h"

namespace subsume::iso {

bool Graph::holds(PlaceId sub, PlaceId super) {
  for (;;) {
    hasStood.push_back(false);
    trusted.clear();
    if (!below({sub, super}))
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
      axiomFor(types, axioms, places.type(goal.sub), places.type(goal.super)))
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

Graph::Goal Graph::inside(Goal goal, const Premise &premise) {
  if (premise.isSwapped)
    std::swap(goal.sub, goal.super);
  return {places.inside(goal.sub, premise.sub),
          places.inside(goal.super, premise.super)};
}

bool Graph::applyRule(Goal goal) {
  TypeId sub = places.type(goal.sub), super = places.type(goal.super);
  auto partsHold = [&](TypeId subPart, TypeId superPart) {
    return below({places.inside(goal.sub, subPart),
                  places.inside(goal.super, superPart)});
  };

  if (types.is(super, TypeKind::Intersection)) { // S-And
    for (TypeId operand : types.operands(super))
      if (!below({goal.sub, places.inside(goal.super, operand)}))
        return false;
    return true;
  }
  if (types.is(sub, TypeKind::Intersection)) { // S-AndL, S-AndR
    for (uint32_t i : operands.candidatesFor(sub, super))
      if (below({places.inside(goal.sub, types.operands(sub)[i]), goal.super}))
        return true;
    return false;
  }
  if (types.is(sub, TypeKind::Mu)) // S-FNominal
    return types.is(super, TypeKind::Mu) &&
           partsHold(types.body(sub), types.body(super));
  if (types.is(sub, TypeKind::MuIndex)) { // S-FLabel
    if (sub != super)
      return false;
    Goal binders{places.binderOf(goal.sub), places.binderOf(goal.super)};
    if (refutedAt(binders))
      return false;
    trusted.push_back(binders);
    return true;
  }
  std::vector<Premise> premises;
  if (!structuralPremises(types, sub, super, premises))
    return false;
  return std::all_of(
      premises.begin(), premises.end(),
      [&](const Premise &premise) { return below(inside(goal, premise)); });
}

} // namespace subsume::iso
