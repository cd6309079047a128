// Why `quick` failed. The comparison is run again with its path recorded, and
// what it leaves behind is put into the user's names.

#include "source/Diagnostic.h"
#include "support/InternalError.h"
#include "typecheck/iso/Axioms.h"
#include "typecheck/iso/Explanations.h"
#include "typecheck/iso/Quick.h"

#include <fmt/core.h>

namespace subsume::iso {

/// A part of one of the two types of the question, inside the outermost
/// `binderCount` pairs of `mu`s, with `variables` for its quantified indices.
OpenType Quick::opened(TypeId type, bool isFromLeft, size_t binderCount,
                       TypeList variables) {
  OpenType open{types.instantiate(type, variables), {}};
  for (const Binder &binder : std::span(binders).first(binderCount))
    open.enclosingMus.push_back(binder.goal.isSwapped != isFromLeft
                                    ? binder.goal.sub
                                    : binder.goal.super);
  return open;
}

/// Says that the `mu`s which bind `index` would have to be equal, and are not.
void Quick::explainBinder(Mismatch &mismatch, uint32_t index,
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
void Quick::explainBounds(Mismatch &mismatch, TypeList variables) {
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

Mismatch Quick::mismatch(TypeId sub, TypeId super) {
  isExplaining = true;
  try {
    invariant(!decide(sub, super),
              "a subtyping that holds was asked for its mismatch");
  } catch (const OutOfFuel &) {
    // The written order led into parts that holds() never reached.
    isExplaining = false;
    return {.clash = "they are too large to show where they differ"};
  }
  isExplaining = false;

  Mismatch mismatch{.path = path};
  std::vector<TypeId> variables = bounds.variables();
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

} // namespace subsume::iso
