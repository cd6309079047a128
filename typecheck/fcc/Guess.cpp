#include "typecheck/fcc/Guess.h"

#include "support/DeepStack.h"
#include "support/Restore.h"

namespace subsume::fcc {
namespace {

constexpr unsigned mostUnfoldings = 4;

void keepFirstOfEach(Forms &forms, std::vector<TypeId> &list) {
  std::unordered_set<TypeId> seen;
  std::erase_if(list, [&](TypeId type) {
    return !seen.insert(forms.plain(type)).second;
  });
}

} // namespace

Guess::Guess(Finder &finder)
    : finder(finder), forms(finder.forms), types(forms.types),
      fuel(finder.fuel), openedVariable(types.freshVariable(Symbol("_"))),
      openedLevel(types[openedVariable].level) {}

std::vector<TypeId> Guess::addBlock(TypeId binder) {
  std::vector<TypeId> variables = forms.freshVariablesFor(binder);
  TypeList witnesses = types.witnesses(types.blockOf(binder));
  for (size_t i = 0; i < variables.size(); ++i) {
    positionOf[variables[i]] = unknowns.size();
    unknowns.push_back({.variable = variables[i]});
    if (!witnesses.empty())
      unknowns.back().witness = witnesses[i];
  }
  for (TypeId proposition : forms.propositionsOf(binder))
    if (types.is(proposition, TypeKind::Below))
      propositions.push_back(types.instantiate(proposition, variables));
  return variables;
}

/// `type`, which stands under the variables of `binder`.
TypeId Guess::opened(TypeId type, TypeId binder) {
  return types.instantiate(type,
                           std::vector(forms.arityOf(binder), openedVariable));
}

void Guess::walk(TypeId pattern, TypeId type, unsigned unfoldings) {
  if (!hasUnknown(pattern))
    return;
  checkStackDepth();
  fuel.work(1);
  uint8_t &metAfter = *walked.insert(pattern, type, 0).first;
  if (metAfter >> unfoldings & 1)
    return;
  metAfter |= 1 << unfoldings;

  TypeKind kind = types.kind(pattern);
  bool isAlike = kind == types.kind(type);
  if (kind == TypeKind::Variable) {
    if (types[type].level < openedLevel) {
      if (isUnderHypotheses && forms.hasBlockToSolve(type))
        finder.distrustBlocks();
      unknowns[positionOf[pattern]].candidates.push_back(type);
      allFinds.push_back(type);
    }
  } else if (isAlike && kind == TypeKind::Named &&
             types.payload(pattern) == types.payload(type)) {
    walkAll(types.operands(pattern), types.operands(type), unfoldings);
  } else if (types.isRecursive(pattern) || types.isRecursive(type)) {
    auto once = [&](TypeId side) {
      return types.isRecursive(side) ? types.unfold(side) : side;
    };
    if (unfoldings < mostUnfoldings)
      walk(once(pattern), once(type), unfoldings + 1);
  } else if (isAlike && (forms.isForall(type) || kind == TypeKind::Pi) &&
             forms.arityOf(pattern) == forms.arityOf(type)) {
    walkBinders(pattern, type, unfoldings);
  } else if (forms.isForall(pattern)) {
    walk(opened(types.body(pattern), pattern), type, unfoldings);
  } else if (forms.isForall(type)) {
    walk(pattern, opened(types.body(type), type), unfoldings);
  } else if (isAlike && kind != TypeKind::Pi) {
    walkComponents(pattern, type, unfoldings);
  }
}

void Guess::walkAll(TypeList patterns, TypeList others, unsigned unfoldings) {
  if (patterns.size() != others.size())
    return;
  fuel.work(patterns.size());
  for (size_t i = 0; i < patterns.size(); ++i)
    walk(patterns[i], others[i], unfoldings);
}

void Guess::walkBinders(TypeId pattern, TypeId type, unsigned unfoldings) {
  TypeList ours = forms.propositionsOf(pattern);
  TypeList theirs = forms.propositionsOf(type);
  {
    Restore outside(isUnderHypotheses);
    isUnderHypotheses |= types.is(type, TypeKind::Pi) && !theirs.empty();
    walk(opened(types.body(pattern), pattern), opened(types.body(type), type),
         unfoldings);
  }
  if (ours.size() != theirs.size())
    return;
  for (size_t i = 0; i < ours.size(); ++i)
    if (types.is(ours[i], TypeKind::Below) &&
        types.is(theirs[i], TypeKind::Below))
      walkAll(types.operands(opened(ours[i], pattern)),
              types.operands(opened(theirs[i], type)), unfoldings);
}

void Guess::walkComponents(TypeId pattern, TypeId type, unsigned unfoldings) {
  if (types.is(type, TypeKind::Arrow) || types.is(type, TypeKind::Tuple))
    return walkAll(types.operands(pattern), types.operands(type), unfoldings);
  fuel.work(types.operands(pattern).size());
  for (TypeId member : types.operands(pattern))
    if (auto other = types.findMember(type, types.label(member)))
      walkAll(types.operands(member), types.operands(*other), unfoldings);
}

void Guess::gatherCandidates() {
  for (TypeId proposition : propositions) {
    TypeId left = forms.left(proposition), right = forms.right(proposition);
    if (!hasUnknown(right))
      match(left, right);
    else if (!hasUnknown(left))
      match(right, left);
  }
  for (Unknown &unknown : unknowns) {
    if (unknown.candidates.empty())
      unknown.candidates = allFinds;
    if (unknown.witness)
      unknown.candidates.push_back(*unknown.witness);
    unknown.candidates.insert(unknown.candidates.end(), {botType, topType});
    fuel.work(unknown.candidates.size());
    keepFirstOfEach(forms, unknown.candidates);
  }
  walked.clear();
}

bool Guess::advance() {
  if (chosen.empty()) {
    gatherCandidates();
    choose();
    return true;
  }
  for (size_t i = unknowns.size(); i-- > 0;) {
    if (++unknowns[i].current < unknowns[i].candidates.size()) {
      choose();
      return true;
    }
    unknowns[i].current = 0;
  }
  return false;
}

void Guess::choose() {
  fuel.work(unknowns.size());
  std::vector<TypeId> earlier;
  chosen.clear();
  for (const Unknown &unknown : unknowns) {
    TypeId type = unknown.candidates[unknown.current];
    // A witness may mention the variables of the blocks before its own.
    if (hasUnknown(type))
      type = types.instantiate(types.abstract(type, earlier), chosen);
    chosen.push_back(type);
    earlier.push_back(unknown.variable);
  }
}

} // namespace subsume::fcc
