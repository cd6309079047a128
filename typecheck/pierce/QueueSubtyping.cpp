#include "typecheck/pierce/QueueSubtyping.h"

#include "typecheck/pierce/Bounds.h"

#include <unordered_set>

namespace subsume::pierce {
namespace {

/// With more paths than this on either side, a question is wide.
constexpr uint32_t narrowPaths = 64;
constexpr uint32_t countedPaths = 1U << 30;

} // namespace

std::vector<TypeId> basisOf(const TypeStore &types, TypeId type,
                            TypeKind kind) {
  if (types.is(type, kind))
    return {type};
  std::vector<TypeId> basis, pending{type};
  std::unordered_set<TypeId> seen;
  while (!pending.empty()) {
    TypeId next = pending.back();
    pending.pop_back();
    if (!seen.insert(next).second)
      continue;
    TypeList operands = types.operands(next);
    if (types.is(next, kind))
      basis.push_back(next);
    else if (types.is(next, TypeKind::Intersection))
      pending.insert(pending.end(), operands.rbegin(), operands.rend());
    else if (types.is(next, TypeKind::Variable))
      pending.push_back(boundOf(types, next));
  }
  return basis;
}

Fit fitOf(TypeStore &types, TypeId former, TypeId argument) {
  if (types.is(former, TypeKind::Arrow))
    return {former, argument, types.result(former)};
  return {former, argument, types.instantiate(types.body(former), argument)};
}

Fit openedAbove(TypeStore &types, TypeId former, uint32_t level) {
  TypeId argument = types.operands(former)[0];
  if (types.is(former, TypeKind::Forall))
    argument = variableFor(types, former, argument, level);
  return fitOf(types, former, argument);
}

TypeId resultOf(TypeStore &types, std::span<const Fit> fits) {
  std::vector<TypeId> results;
  results.reserve(fits.size());
  for (const Fit &fit : fits)
    results.push_back(fit.result);
  return types.nestedIntersection(results);
}

uint32_t QueueSubtyping::pathsOf(TypeId type) {
  auto index = static_cast<uint32_t>(type);
  if (index >= paths.size())
    paths.resize(2 * types.size());
  if (paths[index] == 0) {
    checkStackDepth();
    TypeList operands = types.operands(type);
    uint32_t count = 0;
    if (types.is(type, TypeKind::Intersection))
      for (TypeId operand : operands)
        count = std::min(count + pathsOf(operand), countedPaths);
    else if (type != topType)
      count = operands.empty() ? 1 : pathsOf(operands[1]);
    paths[index] = count + 1;
  }
  return paths[index] - 1;
}

bool QueueSubtyping::isWide(TypeId sub, TypeId super) {
  return !types.operands(super).empty() &&
         std::max(pathsOf(sub), pathsOf(super)) > narrowPaths;
}

bool QueueSubtyping::holds(TypeId sub, TypeId super, Fuel &fuel) {
  if (sub == super)
    return true;
  return memo.recall(sub, super, fuel, [&] {
    return isWide(sub, super)
               ? holdsWide(sub, super, fuel)
               : QueueSearch(*this, sub, levelOf(types, sub, super))
                     .right(super, fuel);
  });
}

bool QueueSubtyping::holdsWide(TypeId sub, TypeId super, Fuel &fuel) {
  if (!fuel.spend())
    return false;
  if (isTop(super))
    return true;
  if (types.is(super, TypeKind::Intersection)) {
    TypeList operands = types.operands(super);
    return fuel.all(operands.size(), [&](size_t i, Fuel &inner) {
      return holds(sub, operands[i], inner);
    });
  }
  Fit goal = openedAbove(types, super, levelOf(types, sub, super));
  return holds(resultOf(types, fitsFor(sub, goal, fuel)), goal.result, fuel);
}

bool QueueSubtyping::accepts(TypeKind former, TypeId domain, TypeId argument,
                             Fuel &fuel) {
  if (former == TypeKind::Arrow)
    return holds(argument, domain, fuel);
  TypeId bound = boundOf(types, argument);
  return quantifierRule == QuantifierRule::Full
             ? holds(bound, domain, fuel)
             : areEquivalent(bound, domain, fuel);
}

// More fits give a smaller result. So the parts that are known to accept the
// argument may prove the goal, and those that may accept it can refute it.
std::vector<Fit> QueueSubtyping::fitsFor(TypeId sub, const Fit &goal,
                                         Fuel &fuel) {
  TypeKind kind = types.kind(goal.former);
  std::vector<Fit> certain, possible;
  std::unordered_set<TypeId> results;
  for (TypeId former : basisOf(types, sub, kind)) {
    if (isTop(former))
      continue;
    Answer answer = fuel.branch([&](Fuel &inner) {
      return accepts(kind, types.operands(former)[0], goal.argument, inner) &&
             inner.spend();
    });
    if (answer == Answer::No)
      continue;
    Fit fit = fitOf(types, former, goal.argument);
    if (answer == Answer::Unknown)
      possible.push_back(fit);
    else if (results.insert(fit.result).second)
      certain.push_back(fit);
  }
  auto answerWith = [&](const std::vector<Fit> &fits) {
    return fuel.branch([&](Fuel &inner) {
      return holds(resultOf(types, fits), goal.result, inner);
    });
  };
  if (possible.empty() || answerWith(certain) == Answer::Yes)
    return certain;
  possible.insert(possible.end(), certain.begin(), certain.end());
  if (answerWith(possible) != Answer::No)
    fuel.giveUp();
  return possible;
}

std::optional<std::vector<Fit>> QueueSubtyping::fitsAgain(TypeId sub,
                                                          const Fit &goal) {
  return searchWithin(stepsForEvidence(),
                      [&](Fuel &fuel) { return fitsFor(sub, goal, fuel); });
}

QueueSearch::QueueSearch(QueueSubtyping &subtyping, TypeId sub, uint32_t level)
    : sub(sub), subtyping(subtyping), types(subtyping.types), level(level) {}

void QueueSearch::push(TypeId former) {
  TypeId argument = close(types.operands(former)[0], entries.size());
  if (types.is(former, TypeKind::Forall)) {
    argument = variableFor(types, former, argument, level + variables.size());
    variables.push_back(argument);
  }
  entries.push_back(
      {types.kind(former), argument, static_cast<uint32_t>(variables.size())});
}

void QueueSearch::pop() {
  if (entries.back().former == TypeKind::Forall)
    variables.pop_back();
  entries.pop_back();
}

TypeId QueueSearch::close(TypeId type, size_t position) {
  if (types.isClosed(type))
    return type;
  return types.instantiate(
      type, TypeList(variables).first(entries[position - 1].variablesAfter));
}

bool QueueSearch::meetsQueue(TypeId type, size_t position) const {
  return position < entries.size() && types.is(type, entries[position].former);
}

void QueueSearch::aimAt(TypeId variable) {
  goal = close(variable, entries.size());
  choices.clear();
}

bool QueueSearch::right(TypeId super, Fuel &fuel) {
  switch (types.kind(super)) {
  case TypeKind::Top:
  case TypeKind::Intersection: { // ASUBR-INTER
    TypeList operands = types.operands(super);
    // Parts that are Top have no paths, and so do not make a question wide.
    return fuel.spend() &&
           fuel.all(operands.size(), [&](size_t i, Fuel &inner) {
             return subtyping.isTop(operands[i]) || right(operands[i], inner);
           });
  }
  case TypeKind::Arrow:
  case TypeKind::Forall: {
    if (!fuel.spend())
      return false;
    push(super);
    bool result = right(types.body(super), fuel);
    pop();
    return result;
  }
  default:
    aimAt(super);
    return left(sub, 0, fuel);
  }
}

bool QueueSearch::left(TypeId type, size_t position, Fuel &fuel) {
  if (types.is(type, TypeKind::BoundIndex))
    type = close(type, position);
  for (; isVariable(types, type); type = boundOf(types, type)) { // ASUBL-TVAR
    if (!fuel.spend())
      return false;
    if (type == goal && position == entries.size()) // ASUBL-REFL
      return true;
  }
  if (types.is(type, TypeKind::Intersection)) // ASUBL-INTER
    return choose(type, position, fuel).has_value();
  // ASUBL-ARROW and ASUBL-ALL. Most paths fail at the result, and cheaply.
  return meetsQueue(type, position) && fuel.spend() &&
         fuel.all(2, [&](size_t premise, Fuel &inner) {
           return premise == 0 ? left(types.body(type), position + 1, inner)
                               : subtyping.accepts(
                                     types.kind(type),
                                     close(types.operands(type)[0], position),
                                     entries[position].argument, inner);
         });
}

std::optional<uint32_t> QueueSearch::choose(TypeId type, size_t position,
                                            Fuel &fuel) {
  return choices.recall(type, position, fuel, [&]() -> std::optional<uint32_t> {
    if (!fuel.spend())
      return std::nullopt;
    TypeList operands = types.operands(type);
    return fuel.find(true, operands.size(), [&](size_t i, Fuel &inner) {
      return left(operands[i], position, inner);
    });
  });
}

std::optional<uint32_t> QueueSearch::chooseAgain(TypeId type, size_t position) {
  return searchWithin(subtyping.stepsForEvidence(),
                      [&](Fuel &fuel) { return choose(type, position, fuel); })
      .value_or(std::nullopt);
}

} // namespace subsume::pierce
