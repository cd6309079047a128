#include "typecheck/iso/Quick.h"

#include "support/DeepStack.h"
#include "typecheck/iso/Axioms.h"

namespace subsume::iso {
namespace {

/// A pair is remembered only if it took this many steps. That bounds the work
/// on shared types as well as a full table would, up to a constant, and spares
/// the others a hash table entry for each node.
constexpr size_t worthRemembering = 256;

} // namespace

bool Quick::holds(TypeId sub, TypeId super) {
  if (sub == super)
    return true;
  if (const bool *known = closedPairs.find(sub, super))
    return *known;
  bool answer = decide(sub, super);
  closedPairs.set(sub, super, answer);
  return answer;
}

/// After a failure, the state is that of the goal that failed.
bool Quick::decide(TypeId sub, TypeId super) {
  bounds.truncate(0);
  wasSwapped.clear();
  binders.clear();
  premises.clear();
  meetings.clear();
  boundUses.clear();
  repeatedSteps = 0;
  path.clear();
  openPairs.clear();
  return below({sub, super, false});
}

/// The last premise of each rule continues the loop, so that a long spine needs
/// few frames. It is cut into calls now and then, since a call is what gets
/// remembered.
bool Quick::below(Goal goal) {
  checkStackDepth();
  const Goal whole = goal;
  const size_t firstStep = steps;
  const size_t firstMeeting = meetings.needs.size();
  const size_t firstBoundUse = boundUses.needs.size();
  const size_t binderCount = wasSwapped.size(), quantifiers = bounds.depth();
  const size_t pathLength = path.size();

  Outcome outcome = Outcome::Continues;
  for (size_t i = 0; i < worthRemembering && outcome == Outcome::Continues; ++i)
    outcome = applyRule(goal);
  if (outcome == Outcome::Fails ||
      (outcome == Outcome::Continues && !below(goal)))
    return false;

  wasSwapped.resize(binderCount);
  bounds.truncate(quantifiers);
  if (isExplaining) {
    path.resize(pathLength);
    binders.resize(binderCount);
  }
  if (steps - firstStep >= worthRemembering) {
    remember(whole,
             {.binderCount = static_cast<uint32_t>(binderCount),
              .quantifiers = static_cast<uint32_t>(quantifiers),
              .meetings = {firstMeeting, meetings.needs.size()},
              .boundUses = {firstBoundUse, boundUses.needs.size()},
              .isSwapped = whole.isSwapped,
              .isSummarised = false},
             steps - firstStep);
    steps = firstStep + 1;
  }
  return true;
}

/// Whether it holds by a rule with no premise. Most premises do, so it is asked
/// before a call is made for one.
inline bool Quick::isImmediate(const Goal &goal) {
  ++steps;
  auto [sub, super, isSwapped] = goal;
  if (sub != super)
    return axiomFor(types, Axioms::Plain, sub, super) != nullptr;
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

/// For a premise that is not its rule's last.
inline bool Quick::premiseHolds(const Goal &premise, const Step &step) {
  if (isImmediate(premise))
    return true;
  descend(step);
  if (!below(premise))
    return false;
  if (isExplaining)
    path.pop_back();
  return true;
}

/// Decides `goal`, or replaces it by the last premise of its rule.
inline Quick::Outcome Quick::applyRule(Goal &goal) {
  auto [sub, super, isSwapped] = goal;
  if (isImmediate(goal) || (mayBeRemembered(sub) && recall(goal)))
    return Outcome::Holds;

  TypeKind kind = types.kind(sub);
  if (kind != types.kind(super))
    return promoted(goal);
  switch (kind) {
  case TypeKind::Mu: // Amber-Rec
    wasSwapped.push_back(isSwapped);
    if (isExplaining) {
      binders.push_back({goal, static_cast<uint32_t>(bounds.depth())});
      descend({Step::Kind::Body, variableName(types, sub)});
    }
    goal = {types.body(sub), types.body(super), isSwapped};
    return Outcome::Continues;
  case TypeKind::Arrow: // S-Arrow
    if (!premiseHolds({types.param(super), types.param(sub), !isSwapped},
                      {Step::Kind::Param}))
      return Outcome::Fails;
    descend({Step::Kind::Result});
    goal = {types.result(sub), types.result(super), isSwapped};
    return Outcome::Continues;
  case TypeKind::Tuple:
  case TypeKind::Record:
  case TypeKind::Variant:
    return members(goal);
  case TypeKind::Forall:
  case TypeKind::Exists:
    return quantified(goal);
  default:
    return promoted(goal);
  }
}

/// S-Tuple, S-Rcd and S-Variant.
Quick::Outcome Quick::members(Goal &goal) {
  const size_t first = premises.size();
  if (!structuralPremises(types, goal.sub, goal.super, premises))
    return fail(goal);
  if (premises.size() == first)
    return Outcome::Holds;
  // The youngest part is likely the largest. With that one last, the others
  // need not be kept while it is compared. A message keeps the written order.
  if (!isExplaining)
    std::swap(premises.back(),
              *std::max_element(premises.begin() + first, premises.end(),
                                [](const Premise &a, const Premise &b) {
                                  return a.sub < b.sub;
                                }));
  const size_t last = premises.size() - 1;
  for (size_t i = first; i < last; ++i)
    if (Premise each = premises[i];
        !premiseHolds({each.sub, each.super, goal.isSwapped}, each.step))
      return Outcome::Fails;
  descend(premises[last].step);
  goal = {premises[last].sub, premises[last].super, goal.isSwapped};
  premises.resize(first);
  return Outcome::Continues;
}

/// S-EquivAll and S-EquivAllLB. A bound is compared both ways, so a `mu`
/// variable in it would meet itself swapped.
Quick::Outcome Quick::quantified(Goal &goal) {
  TypeId bound = types.bound(goal.sub);
  if (!haveSameQuantifier(types, goal.sub, goal.super) ||
      bound != types.bound(goal.super) || types[bound].looseMu != 0)
    return fail(goal);
  bounds.enter(goal.sub);
  if (isExplaining)
    descend({Step::Kind::Body, variableName(types, goal.sub)});
  goal = {types.body(goal.sub), types.body(goal.super), goal.isSwapped};
  return Outcome::Continues;
}

/// S-VarTrans and S-VarTransLB.
Quick::Outcome Quick::promoted(Goal &goal) {
  std::optional<Promotion> promotion = bounds.promote(goal.sub, goal.super);
  // The bounds Top and Bot prove nothing that the variable did not.
  if (!promotion || promotion->bound == topType || promotion->bound == botType)
    return fail(goal);
  if (TypeId variable = promotion->variable;
      types.is(variable, TypeKind::BoundIndex))
    boundUses.needs.push_back(
        {static_cast<uint32_t>(bounds.depth() - 1 - types.payload(variable)),
         bounds.quantifierOf(variable)});
  if (isExplaining)
    descend({Step::Kind::Bound, bounds.nameOf(promotion->variable)});
  goal = {promotion->sub, promotion->super, goal.isSwapped};
  return Outcome::Continues;
}

} // namespace subsume::iso
