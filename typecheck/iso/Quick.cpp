#include "typecheck/iso/Quick.h"

#include "support/DeepStack.h"

namespace subsume::iso {

bool Quick::holds(TypeId sub, TypeId super) {
  if (sub == super)
    return true;
  if (const bool *known = context.closedPairs.find(sub, super))
    return *known;
  context.reset();
  premises.clear();
  bool answer = below({sub, super, false});
  context.closedPairs.set(sub, super, answer);
  return answer;
}

/// The last premise of each rule continues the loop, so that a long spine needs
/// few frames. It is cut into calls now and then, since a call is what gets
/// remembered.
bool Quick::below(Goal goal) {
  checkStackDepth();
  const Goal whole = goal;
  const AmberContext::Mark start = context.mark();
  Outcome outcome = Outcome::Continues;
  for (size_t i = 0; i < worthRemembering && outcome == Outcome::Continues; ++i)
    outcome = applyRule(goal);
  if (outcome == Outcome::Fails ||
      (outcome == Outcome::Continues && !below(goal)))
    return false;
  context.conclude(whole, start);
  return true;
}

/// Decides `goal`, or replaces it by the last premise of its rule.
inline Quick::Outcome Quick::applyRule(Goal &goal) {
  auto [sub, super, isSwapped] = goal;
  if (context.isImmediate(goal) || context.isKnown(goal))
    return Outcome::Holds;

  TypeKind kind = types.kind(sub);
  if (kind != types.kind(super))
    return promoted(goal);
  switch (kind) {
  case TypeKind::Mu: // Amber-Rec
    context.enterMus(goal);
    goal = {types.body(sub), types.body(super), isSwapped};
    return Outcome::Continues;
  case TypeKind::Arrow: // S-Arrow
    if (!premiseHolds({types.param(super), types.param(sub), !isSwapped}))
      return Outcome::Fails;
    goal = {types.result(sub), types.result(super), isSwapped};
    return Outcome::Continues;
  case TypeKind::Tuple:
  case TypeKind::Record:
  case TypeKind::Variant:
    return members(goal);
  case TypeKind::Forall:
  case TypeKind::Exists: // S-EquivAll, S-EquivAllLB, S-EquivExists
    if (types.boundKind(sub) != types.boundKind(super) ||
        !context.enterQuantifiers(goal))
      return Outcome::Fails;
    goal = {types.body(sub), types.body(super), isSwapped};
    return Outcome::Continues;
  default:
    return promoted(goal);
  }
}

/// S-Tuple, S-Rcd and S-Variant.
Quick::Outcome Quick::members(Goal &goal) {
  const size_t first = premises.size();
  if (!structuralPremises(types, goal.sub, goal.super, premises))
    return Outcome::Fails;
  if (premises.size() == first)
    return Outcome::Holds;
  // The youngest part is likely the largest. With that one last, the others
  // need not be kept while it is compared.
  std::swap(premises.back(),
            *std::max_element(premises.begin() + first, premises.end(),
                              [](const Premise &a, const Premise &b) {
                                return a.sub < b.sub;
                              }));
  const size_t last = premises.size() - 1;
  for (size_t i = first; i < last; ++i)
    if (!premiseHolds({premises[i].sub, premises[i].super, goal.isSwapped}))
      return Outcome::Fails;
  goal = {premises[last].sub, premises[last].super, goal.isSwapped};
  premises.resize(first);
  return Outcome::Continues;
}

/// S-VarTrans and S-VarTransLB.
Quick::Outcome Quick::promoted(Goal &goal) {
  std::optional<Promotion> next = context.bounds.promote(goal.sub, goal.super);
  if (!next)
    return Outcome::Fails;
  context.useBound(next->variable);
  goal = {next->sub, next->super, goal.isSwapped};
  return Outcome::Continues;
}

} // namespace subsume::iso
