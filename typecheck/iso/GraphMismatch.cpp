// Why `graph` failed, read off its table. From each refuted pair the path goes
// on to a premise that was refuted earlier, so it cannot run in a circle.

#include "source/Diagnostic.h"
#include "support/InternalError.h"
#include "typecheck/iso/Explanations.h"
#include "typecheck/iso/Graph.h"

#include <fmt/core.h>

namespace subsume::iso {

/// For an intersection of which no operand is below the supertype.
bool Graph::enterOperand(const Match &found, Goal &goal, Mismatch &mismatch) {
  TypeId sub = found.sub, super = found.super;
  bool isRecord = types.is(super, TypeKind::Record);
  TypeList fields = isRecord ? types.operands(super) : TypeList();
  for (TypeId field : fields)
    if (rules.operands.withLabel(sub, types.label(field)).empty()) {
      mismatch.clash = fmt::format("{} has no field {}",
                                   quoted(types, places.open(goal.sub)),
                                   backquoted(types.label(field).text()));
      return false;
    }
  std::vector<Premise> candidates;
  for (size_t i = 0; i < found.size(); ++i)
    if (std::all_of(fields.begin(), fields.end(), [&](TypeId field) {
          return types.findMember(found[i].sub, types.label(field));
        }))
      candidates.push_back(found[i]);
  // Of several, the one to explain is one that only a negative variable spoils.
  auto nearest = std::find_if(
      candidates.begin(), candidates.end(), [&](const Premise &each) {
        return each.sub == super ||
               verdicts.find(inside(goal, each).sub, goal.super)->heldOnce;
      });
  if (nearest != candidates.end())
    candidates = {*nearest};
  if (candidates.size() == 1) {
    // A field names its operand better than a number does.
    if (!isRecord)
      mismatch.path.push_back(candidates[0].step);
    goal = inside(goal, candidates[0]);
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
  Match found = match(goal);
  if (found.rule == Rule::AndLR)
    return enterOperand(found, goal, mismatch);
  uint32_t stamp = refutedAt(goal).value();
  for (size_t i = 0; i < found.size(); ++i)
    if (Goal premise = inside(goal, found[i]);
        refutedAt(premise).value_or(stamp) < stamp) {
      // The clash will show which operand was wanted.
      if (found.rule != Rule::And)
        mismatch.path.push_back(found.stepTo(found[i]));
      goal = premise;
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
  Goal goal = root(sub, super);
  invariant(!holds(goal), "a subtyping that holds was asked for its mismatch");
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
    goal = binders = bindersOf(goal);
    cause = pathToClash(goal);
  }
  mismatch.notes.push_back(fmt::format(
      "that needs {} to be a subtype of {}, which fails {}",
      quoted(types, places.open(binders.sub)),
      quoted(types, places.open(binders.super)), cause.lines().front()));
  return mismatch;
}

} // namespace subsume::iso
