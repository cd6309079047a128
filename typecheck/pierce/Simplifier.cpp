#include "typecheck/pierce/Simplifier.h"

#include "typecheck/pierce/Bounds.h"

#include <unordered_set>

namespace subsume::pierce {
namespace {

/// An arrow or a quantifier is not distributed over more conjuncts than this,
/// and then counts as one itself. Flattening forgets sharing: forty levels of
/// `(A -> T) & (B -> T)` have 2^40 conjuncts.
constexpr uint32_t widestDistribution = 128;

} // namespace

// With no `&` and no result that is Top there is nothing to do. Seeing that
// needs no quantifier to be opened, which would be quadratic in their nesting.
bool Simplifier::isPlain(TypeId type) {
  TypeNode node = types[type];
  if (node.operands.empty() || node.hasIntersection)
    return node.operands.empty();
  if (auto known = plain.find(type); known != plain.end())
    return known->second;
  checkStackDepth();
  bool result = node.operands[1] != topType && isPlain(node.operands[0]) &&
                isPlain(node.operands[1]);
  return plain[type] = result;
}

TypeId Simplifier::simplify(TypeId type) {
  if (isPlain(type))
    return type;
  if (subtyping.isTop(type))
    return topType;
  if (auto known = simplified.find(type); known != simplified.end())
    return known->second;
  checkStackDepth();
  TypeId simple = types.is(type, TypeKind::Intersection)
                      ? keepLeast(types.operands(type))
                      : distribute(type);
  simplified[simple] = simple;
  return simplified[type] = simple;
}

std::vector<TypeId> Simplifier::conjunctsOf(TypeId simple) const {
  return simple == topType ? std::vector<TypeId>() : types.intersected(simple);
}

// `A -> k` is below `A -> j` just if k is below j, so the least conjuncts of
// the body give the least conjuncts of the whole.
TypeId Simplifier::distribute(TypeId former) {
  TypeId domain = simplify(types.operands(former)[0]);
  bool isArrow = types.is(former, TypeKind::Arrow);
  TypeId argument =
      isArrow ? domain
              : variableFor(types, former, domain, types[former].level);
  TypeId body = simplify(fitOf(types, former, argument).result);
  std::vector<TypeId> conjuncts = subtyping.pathsOf(body) > widestDistribution
                                      ? std::vector{body}
                                      : conjunctsOf(body);
  for (TypeId &conjunct : conjuncts) {
    conjunct = isArrow ? types.arrow(domain, conjunct)
                       : quantify(types, TypeKind::Forall, argument, conjunct);
    simplified[conjunct] = conjunct;
  }
  return types.nestedIntersection(conjuncts);
}

TypeId Simplifier::keepLeast(TypeList operands, Fuel *payer) {
  auto isBelow = [&](TypeId sub, TypeId super) {
    return Answer::Yes == askWithin(subtyping.steps, [&](Fuel &fuel) {
             uint64_t budget = fuel.remaining();
             bool holds = subtyping.holds(sub, super, fuel);
             if (payer && !fuel.isExhausted())
               payer->spend(budget - fuel.remaining());
             return holds;
           });
  };
  std::vector<TypeId> kept;
  std::unordered_set<TypeId> seen;
  for (TypeId operand : operands) {
    if (payer && payer->isExhausted())
      break;
    // The conjuncts of one operand have been compared with each other.
    std::vector<TypeId> added;
    for (TypeId conjunct : conjunctsOf(simplify(operand))) {
      if (!seen.insert(conjunct).second ||
          std::any_of(kept.begin(), kept.end(),
                      [&](TypeId old) { return isBelow(old, conjunct); }))
        continue;
      std::erase_if(kept, [&](TypeId old) { return isBelow(conjunct, old); });
      added.push_back(conjunct);
    }
    kept.insert(kept.end(), added.begin(), added.end());
  }
  return types.nestedIntersection(kept);
}

std::vector<TypeId> Simplifier::conjunctsAbove(TypeId type) {
  std::vector<TypeId> above;
  std::unordered_set<TypeId> seen;
  auto include = [&](TypeId more) {
    for (TypeId conjunct : conjunctsOf(simplify(more)))
      if (seen.insert(conjunct).second)
        above.push_back(conjunct);
  };
  include(type);
  for (size_t next = 0; next != above.size();)
    if (TypeId conjunct = above[next++]; isVariable(types, conjunct))
      include(boundOf(types, conjunct));
  return above;
}

std::optional<TypeId> Simplifier::join(TypeId left, TypeId right) {
  return searchWithin(subtyping.steps,
                      [&](Fuel &fuel) { return join(left, right, fuel); });
}

TypeId Simplifier::join(TypeId left, TypeId right, Fuel &fuel) {
  if (const TypeId *known = joins.find(left, right))
    return *known;
  if (!fuel.spend())
    return topType;
  if (std::optional<size_t> lower = subtyping.lowerOf(left, right, fuel))
    return *lower == 0 ? right : left;
  if (fuel.isExhausted())
    return topType;
  std::vector<TypeId> pairs, rights = conjunctsAbove(right);
  for (TypeId first : conjunctsAbove(left)) {
    for (TypeId second : rights)
      if (TypeId both = pair(first, second, fuel); both != topType)
        pairs.push_back(both);
    if (fuel.isExhausted())
      return topType;
  }
  TypeId joined = keepLeast(pairs, &fuel);
  if (!fuel.isExhausted())
    joins.insert(left, right, joined);
  return joined;
}

TypeId Simplifier::pair(TypeId left, TypeId right, Fuel &fuel) {
  if (isVariable(types, left))
    return left == right ? left : topType;
  if (types.kind(left) != types.kind(right) || !fuel.spend())
    return topType;
  const TypeId domains[] = {types.operands(left)[0], types.operands(right)[0]};
  TypeId domain = types.nestedIntersection(domains);
  if (types.is(left, TypeKind::Arrow))
    return types.arrow(domain,
                       join(types.result(left), types.result(right), fuel));
  TypeId variable =
      variableFor(types, left, domain, levelOf(types, left, right));
  TypeId leftBody = fitOf(types, left, variable).result;
  TypeId rightBody = fitOf(types, right, variable).result;
  return quantify(types, TypeKind::Forall, variable,
                  join(leftBody, rightBody, fuel));
}

} // namespace subsume::pierce
