// Why `graph` failed, read off its table. From each refuted pair the path goes
// on to a premise that was refuted earlier, so it cannot run in a circle.

#include "source/Diagnostic.h"
#include "support/InternalError.h"
#include "typecheck/iso/Explanations.h"
#include "typecheck/iso/Graph.h"

#include <fmt/core.h>

namespace subsume::iso {

/// For an intersection of which no operand is below the supertype.
bool Graph::enterOperand(Goal &goal, Mismatch &mismatch) {
  TypeId sub = places.type(goal.sub), super = places.type(goal.super);
  std::vector<uint32_t> candidates = operands.candidatesFor(sub, super);
  bool isRecord = types.is(super, TypeKind::Record);
  TypeList fields = isRecord ? types.operands(super) : TypeList();
  for (TypeId field : fields)
    if (operands.withLabel(sub, types.label(field)).empty()) {
      mismatch.clash = fmt::format("{} has no field {}",
                                   quoted(types, places.open(goal.sub)),
                                   backquoted(types.label(field).text()));
      return false;
    }
  std::erase_if(candidates, [&](uint32_t i) {
    return std::any_of(fields.begin(), fields.end(), [&](TypeId field) {
      return !types.findMember(types.operands(sub)[i], types.label(field));
    });
  });
  // Of several, the one to explain is one that only a negative variable spoils.
  auto nearest =
      std::find_if(candidates.begin(), candidates.end(), [&](uint32_t i) {
        TypeId operand = types.operands(sub)[i];
        return operand == super ||
               verdicts.find(places.inside(goal.sub, operand), goal.super)
                   ->heldOnce;
      });
  if (nearest != candidates.end())
    candidates = {*nearest};
  if (candidates.size() == 1) {
    // A field names its operand better than a number does.
    if (!isRecord)
      mismatch.path.push_back({Step::Kind::Operand, {}, candidates[0]});
    goal.sub = places.inside(goal.sub, types.operands(sub)[candidates[0]]);
    return true;
  }
  mismatch.clash = fmt::format("no operand of {} is a subtype of {}",
                               quoted(types, places.open(goal.sub)),
                               quoted(types, places.open(goal.super)));
  if ((candidates.size() > 1 && types[super].hasIntersection) ||
      fields.size() > 1)
    mismatch.notes.emplace_back(
        "one operand must fit by itself: nothing distributes over `&`");
  return false;
}

/// Moves to the premise that refuted `goal`, if one did.
bool Graph::enterCause(Goal &goal, Mismatch &mismatch) {
  TypeId sub = places.type(goal.sub), super = places.type(goal.super);
  uint32_t stamp = refutedAt(goal).value();
  auto enter = [&](Goal premise) {
    bool isCause = refutedAt(premise).value_or(stamp) < stamp;
    if (isCause)
      goal = premise;
    return isCause;
  };

  if (types.is(super, TypeKind::Intersection)) {
    TypeList wanted = types.operands(super);
    return std::any_of(wanted.begin(), wanted.end(), [&](TypeId operand) {
      return enter({goal.sub, places.inside(goal.super, operand)});
    });
  }
  if (types.is(sub, TypeKind::Intersection))
    return enterOperand(goal, mismatch);

  std::vector<Premise> premises;
  if (types.is(sub, TypeKind::Mu) && types.is(super, TypeKind::Mu))
    premises.push_back({types.body(sub),
                        types.body(super),
                        {Step::Kind::Body, variableName(types, sub)}});
  else if (!structuralPremises(types, sub, super, premises))
    return false;
  for (const Premise &premise : premises)
    if (enter(inside(goal, premise))) {
      mismatch.path.push_back(premise.step);
      return true;
    }
  return false;
}

/// Leaves `goal` at the end of the path. The clash is empty if that is a
/// variable which met itself.
Mismatch Graph::pathToClash(Goal &goal) {
  Mismatch mismatch;
  while (enterCause(goal, mismatch))
    ;
  if (mismatch.clash.empty() &&
      places.type(goal.sub) != places.type(goal.super))
    explainClash(types, places.open(goal.sub), places.open(goal.super),
                 mismatch);
  return mismatch;
}

Mismatch Graph::mismatch(TypeId sub, TypeId super) {
  Goal goal{places.root(sub), places.root(super)};
  invariant(!holds(goal.sub, goal.super),
            "a subtyping that holds was asked for its mismatch");
  Mismatch mismatch = pathToClash(goal);
  if (!mismatch.clash.empty())
    return mismatch;

  explainNegative(types, places.open(places.binderOf(goal.super)),
                  places.open(places.binderOf(goal.sub)), "equivalent",
                  mismatch);
  // Their failure may come down to another variable in turn: skip to the last.
  Goal binders{};
  Mismatch cause;
  while (cause.clash.empty()) {
    goal = binders = {places.binderOf(goal.sub), places.binderOf(goal.super)};
    cause = pathToClash(goal);
  }
  mismatch.notes.push_back(fmt::format(
      "that needs {} to be a subtype of {}, which fails {}",
      quoted(types, places.open(binders.sub)),
      quoted(types, places.open(binders.super)), cause.lines().front()));
  return mismatch;
}

} // namespace subsume::iso
