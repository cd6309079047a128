#include "typecheck/iso/Formulation.h"

#include "support/DeepStack.h"
#include "typecheck/iso/Bounds.h"
#include "typecheck/shared/Derivations.h"

namespace subsume::iso {

bool Formulation::below(TypeId sub, TypeId super) {
  checkStackDepth();
  fuel.spend();
  return judgement ? traced(sub, super) : applyRule(sub, super);
}

bool Formulation::applyRule(TypeId sub, TypeId super) {
  if (const char *axiom = axiomFor(types, axioms, sub, super))
    return rule(axiom);

  TypeKind kind = types.kind(sub);
  TypeList subParts = types.operands(sub), superParts = types.operands(super);
  if (types.is(super, TypeKind::Intersection))
    return rule("S-And") &&
           std::all_of(superParts.begin(), superParts.end(),
                       [&](TypeId part) { return below(sub, part); });
  if (kind == TypeKind::Intersection)
    return std::any_of(subParts.begin(), subParts.end(), [&](TypeId part) {
      return rule(part == subParts[0] ? "S-AndL" : "S-AndR") &&
             below(part, super);
    });
  if (kind == TypeKind::Variable || types.is(super, TypeKind::Variable))
    return sub == super ? rule("S-Var") : throughBounds(sub, super);
  if (kind != types.kind(super))
    return false;

  if (kind == TypeKind::Mu)
    return recursive(sub, super);
  if (kind == TypeKind::Member) // a labelled type, of nominal unfolding
    return types.label(sub) == types.label(super) && rule("S-FLabel") &&
           below(subParts[0], superParts[0]);
  if (isQuantifier(types, sub))
    return quantified(sub, super);
  std::vector<Premise> premises;
  return structuralPremises(types, sub, super, premises) &&
         rule(structuralRuleFor(types, sub)) &&
         std::all_of(
             premises.begin(), premises.end(),
             [&](const Premise &each) { return below(each.sub, each.super); });
}

/// Fig. 8.6. Where both rules apply, either may be the one that works.
bool Formulation::throughBounds(TypeId sub, TypeId super) {
  auto hasBound = [&](TypeId type, BoundKind kind) {
    return types.is(type, TypeKind::Variable) &&
           types.variableOf(type).boundKind == kind;
  };
  return (hasBound(sub, BoundKind::Upper) &&
          types.variableOf(sub).bound != topType && rule("S-VarTrans") &&
          below(types.variableOf(sub).bound, super)) ||
         (hasBound(super, BoundKind::Lower) && rule("S-VarTransLB") &&
          below(sub, types.variableOf(super).bound));
}

bool Formulation::quantified(TypeId sub, TypeId super) {
  if (!haveSameQuantifier(types, sub, super) ||
      !rule(structuralRuleFor(types, sub)) ||
      !below(types.bound(sub), types.bound(super)) ||
      !below(types.bound(super), types.bound(sub)))
    return false;
  size_t before = types.size();
  TypeId variable = variableFor(types, super, sub);
  TypeId left = types.instantiate(types.body(sub), variable);
  TypeId right = types.instantiate(types.body(super), variable);
  payForNodesSince(before);
  return below(left, right);
}

TypeId Formulation::fresh(TypeId mu, TypeId other) {
  return types.variable({variableName(types, mu),
                         std::max(types[mu].level, types[other].level) + 1});
}

TypeId Formulation::substitute(TypeId mu, TypeId argument) {
  if (const TypeId *known = substitutions.find(mu, argument))
    return *known;
  size_t before = types.size();
  TypeId result = types.instantiateMu(types.body(mu), argument);
  payForNodesSince(before);
  substitutions.set(mu, argument, result);
  return result;
}

/// One rule may copy a whole type, so the fuel has to bound the memory too.
void Formulation::payForNodesSince(size_t count) {
  constexpr uint64_t stepsPerNode = 4;
  fuel.spend(stepsPerNode * (types.size() - count));
}

bool Formulation::rule(const char *name) {
  if (judgement)
    judgement->rule = name;
  return true;
}

/// A judgement keeps the premises that decided it: those that hold if it does,
/// and otherwise those that fail.
bool Formulation::traced(TypeId sub, TypeId super) {
  Derivation *parent = judgement;
  Derivation own{.conclusion = showSubtyping(types, sub, super)};
  judgement = ++judgements < longestDerivation ? &own : nullptr;
  own.rule = judgement ? "" : "...";
  own.holds = applyRule(sub, super);
  judgement = parent;
  std::erase_if(own.premises, [&](const Derivation &premise) {
    return premise.holds != own.holds;
  });
  bool holds = own.holds;
  if (parent->premises.size() < longestDerivation || !holds)
    parent->premises.push_back(std::move(own));
  return holds;
}

Derivation Formulation::derive(TypeId sub, TypeId super) {
  Derivation root;
  judgement = &root;
  below(sub, super);
  judgement = nullptr;
  return std::move(root.premises.front());
}

} // namespace subsume::iso
