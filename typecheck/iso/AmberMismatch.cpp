#include "typecheck/iso/AmberMismatch.h"

#include "source/Diagnostic.h"
#include "support/DeepStack.h"
#include "support/InternalError.h"
#include "typecheck/iso/Explanations.h"
#include "typecheck/iso/Fuel.h"

#include <fmt/core.h>

namespace subsume::iso {
namespace {

using Goal = AmberContext::Goal;

/// Once holds() is false, the state is that of the goal that failed.
class Search {
public:
  Search(SubtypingRules &rules, AmberContext &context)
      : rules(rules), types(rules.types), context(context) {}

  bool holds(const Goal &goal) {
    return context.isImmediate(goal) || context.isKnown(goal) ||
           holdsByRule(goal);
  }
  Mismatch explain();

private:
  /// Two `mu`s that have been entered, and the quantifiers around them.
  struct Binder {
    Goal goal;
    uint32_t quantifiers;
  };

  bool holdsByRule(const Goal &goal);
  bool enter(const Match &match, const Goal &goal);
  OpenType opened(TypeId type, bool isFromLeft, size_t binderCount,
                  TypeList variables);
  void explainBounds(Mismatch &mismatch, TypeList variables);
  void explainBinder(Mismatch &mismatch, uint32_t index, TypeList variables);

  SubtypingRules &rules;
  TypeStore &types;
  AmberContext &context;
  std::vector<Step> path;
  std::vector<Binder> binders;
  Goal failure{};
};

bool Search::holdsByRule(const Goal &goal) {
  checkStackDepth();
  const AmberContext::Mark start = context.mark();
  failure = goal;
  Match match(rules, goal.sub, goal.super, &context.bounds);
  if (!enter(match, goal))
    return false;
  // The context has compared the bounds of two quantifiers.
  for (size_t i = match.rule == Rule::Quantifier ? match.size() - 1 : 0;
       i < match.size(); ++i) {
    Premise premise = match[i];
    path.push_back(match.stepTo(premise));
    if (!holds(
            {premise.sub, premise.super, goal.isSwapped != premise.isSwapped}))
      return false;
    path.pop_back();
  }
  binders.resize(start.binderCount);
  context.conclude(goal, start);
  return true;
}

/// Makes the context that of the premises, if the Amber rules allow the rule.
bool Search::enter(const Match &match, const Goal &goal) {
  switch (match.rule) {
  case Rule::Rec:
    binders.push_back({goal, static_cast<uint32_t>(context.bounds.depth())});
    context.enterMus(goal);
    return true;
  case Rule::Quantifier:
    return context.enterQuantifiers(goal);
  case Rule::VarTrans:
    context.useBound(match.variableOf(match[0]));
    return true;
  default: // A RecVar that is not immediate has met itself swapped.
    return match.rule == Rule::Structural;
  }
}

/// A part of one of the two types of the question, inside the outermost
/// `binderCount` pairs of `mu`s, with `variables` for its quantified indices.
OpenType Search::opened(TypeId type, bool isFromLeft, size_t binderCount,
                        TypeList variables) {
  OpenType open{types.instantiate(type, variables), {}};
  for (const Binder &binder : std::span(binders).first(binderCount))
    open.enclosingMus.push_back(binder.goal.isSwapped != isFromLeft
                                    ? binder.goal.sub
                                    : binder.goal.super);
  return open;
}

/// Says that the `mu`s which bind `index` would have to be equal, and are not.
void Search::explainBinder(Mismatch &mismatch, uint32_t index,
                           TypeList variables) {
  size_t position = binders.size() - 1 - index;
  auto [goal, quantifiers] = binders[position];
  variables = variables.first(quantifiers);
  OpenType sub = opened(goal.sub, !goal.isSwapped, position, variables);
  OpenType super = opened(goal.super, goal.isSwapped, position, variables);
  explainNegative(types, sub, super, "equal", mismatch);
  if (auto difference = firstDifference(types, sub, super)) {
    mismatch.notes.push_back(
        (difference->path.empty() ? "but " : "but they differ ") +
        difference->lines().front());
    return;
  }
  TypeId outer = binders[position - types[goal.sub].looseMu].goal.sub;
  mismatch.notes.push_back(fmt::format(
      "they read alike, but mention {}, which is a different type on each side",
      backquoted(variableName(types, outer).text())));
}

/// For two quantifiers of one kind.
void Search::explainBounds(Mismatch &mismatch, TypeList variables) {
  auto [sub, super, isSwapped] = failure;
  if (types.boundKind(sub) != types.boundKind(super)) {
    mismatch.notes.emplace_back("an upper bound never matches a lower one");
    return;
  }
  mismatch.path.push_back({Step::Kind::Bound, variableName(types, sub)});
  TypeId bound = types.bound(sub);
  if (bound == types.bound(super)) {
    // A bound is compared both ways, so its variables count as negative.
    explainBinder(mismatch, types[bound].looseMu - 1, variables);
    return;
  }
  mismatch.clash = fmt::format(
      "{} and {} are not the same type",
      quoted(types, opened(bound, !isSwapped, binders.size(), variables)),
      quoted(types,
             opened(types.bound(super), isSwapped, binders.size(), variables)));
  mismatch.notes.emplace_back(
      "the kernel rule relates two quantifiers only if their bounds are equal");
}

Mismatch Search::explain() {
  Mismatch mismatch{.path = path};
  std::vector<TypeId> variables = context.bounds.variables();
  if (failure.sub == failure.super &&
      types.is(failure.sub, TypeKind::MuIndex)) {
    explainBinder(mismatch, types.payload(failure.sub), variables);
    return mismatch;
  }
  explainClash(
      types, opened(failure.sub, !failure.isSwapped, binders.size(), variables),
      opened(failure.super, failure.isSwapped, binders.size(), variables),
      mismatch);
  if (isQuantifier(types, failure.sub) &&
      types.kind(failure.sub) == types.kind(failure.super))
    explainBounds(mismatch, variables);
  return mismatch;
}

} // namespace

Mismatch amberMismatch(SubtypingRules &rules, AmberContext &context, TypeId sub,
                       TypeId super) {
  context.reset();
  Search search(rules, context);
  try {
    invariant(!search.holds({sub, super, false}),
              "a subtyping that holds was asked for its mismatch");
  } catch (const OutOfFuel &) {
    // The written order led into parts that `quick` never reached.
    return {.clash = "they are too large to show where they differ"};
  }
  return search.explain();
}

} // namespace subsume::iso
