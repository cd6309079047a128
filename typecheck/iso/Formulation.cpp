#include "typecheck/iso/Formulation.h"

#include "support/DeepStack.h"
#include "typecheck/shared/Derivations.h"

namespace subsume::iso {

bool Formulation::below(TypeId sub, TypeId super) {
  checkStackDepth();
  fuel.spend();
  return judgement ? traced(sub, super) : applyRule(sub, super);
}

bool Formulation::applyRule(TypeId sub, TypeId super) {
  Match match(rules, sub, super);
  if (match.rule == Rule::Rec)
    return recursive(sub, super);
  return match.rule == Rule::VarTrans ? throughBounds(match) : follows(match);
}

bool Formulation::follows(const Match &match) {
  if (judgement)
    rule(match.name());
  return match.follows([&](Premise premise) {
    if (judgement && match.needsSome())
      rule(match.name(premise));
    if (premise.step.kind == Step::Kind::Body) {
      size_t before = types.size();
      premise = match.openedBodies();
      payForNodesSince(before);
    }
    return below(premise.sub, premise.super);
  });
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
