#include "typecheck/pierce/DirectSubtyping.h"

#include "typecheck/pierce/Bounds.h"
#include "typecheck/shared/Derivations.h"

namespace subsume::pierce {
namespace {

constexpr size_t wholeRun = ~size_t{0};

const char *structuralRuleName(TypeKind kind) {
  return kind == TypeKind::Arrow    ? "NARROW"
         : kind == TypeKind::Tuple  ? "NTUPLE"
         : kind == TypeKind::Record ? "NRECORD"
                                    : "NVARIANT";
}

bool areLikeQuantifiers(const TypeStore &types, TypeId sub, TypeId super) {
  return types.kind(sub) == types.kind(super) &&
         (types.is(sub, TypeKind::Forall) || types.is(sub, TypeKind::Exists));
}

} // namespace

bool DirectSubtyping::goesToBound(TypeId sub, TypeId super) const {
  return isVariable(types, sub) && sub != super && super != topType &&
         !types.is(super, TypeKind::Intersection);
}

DirectSubtyping::Rule DirectSubtyping::match(TypeId sub, TypeId super,
                                             std::vector<Premise> &premises,
                                             Fuel &fuel, size_t maxBinders) {
  if (super == topType)
    return {"NTOP"};
  if (sub == super)
    return {"NREFL"};
  uint32_t operand = 0;
  if (types.is(super, TypeKind::Intersection)) {
    for (TypeId part : types.operands(super))
      premises.push_back({sub, part, {Step::Kind::Operand, {}, operand++}});
    return {"SUB-INTER-G"};
  }
  if (types.is(sub, TypeKind::Intersection)) {
    for (TypeId part : types.operands(sub))
      premises.push_back({part, super, {Step::Kind::Operand, {}, operand++}});
    return {"SUB-INTER-LB", true};
  }
  if (isVariable(types, sub)) {
    premises.push_back({boundOf(types, sub), super, {Step::Kind::Bound}});
    return {"NVAR"};
  }
  if (areLikeQuantifiers(types, sub, super)) {
    openQuantifiers(sub, super, premises, fuel, maxBinders);
    return {types.is(sub, TypeKind::Exists)            ? "NSOME"
            : quantifierRule == QuantifierRule::Kernel ? "SUB-ALL-EQ"
                                                       : "NALL"};
  }
  if (structuralPremises(types, sub, super, premises))
    return {structuralRuleName(types.kind(sub))};
  return {};
}

// The bodies are compared under the narrower bound. One substitution serves the
// whole run: one for each binder would be quadratic in its length, and a
// counter machine opens a binder for each of its registers at each step.
void DirectSubtyping::openQuantifiers(TypeId sub, TypeId super,
                                      std::vector<Premise> &premises,
                                      Fuel &fuel, size_t maxBinders) {
  uint32_t level = levelOf(types, sub, super);
  std::vector<TypeId> opened;
  Symbol name;
  do {
    bool isForall = types.is(sub, TypeKind::Forall);
    TypeId narrower = isForall ? super : sub, wider = isForall ? sub : super;
    TypeId narrow = types.instantiate(types.bound(narrower), opened);
    TypeId wide = types.instantiate(types.bound(wider), opened);
    opened.push_back(variableFor(types, narrower, narrow, level++));
    name = types.variableOf(opened.back()).name;
    premises.push_back({narrow, wide, {Step::Kind::Bound, name}});
    if (quantifierRule == QuantifierRule::Kernel)
      premises.push_back({wide, narrow, {Step::Kind::Bound, name}});
    sub = types.body(sub);
    super = types.body(super);
  } while (opened.size() < maxBinders && sub != super &&
           areLikeQuantifiers(types, sub, super) && fuel.spend());
  premises.push_back({types.instantiate(sub, opened),
                      types.instantiate(super, opened),
                      {Step::Kind::Body, name}});
}

bool DirectSubtyping::holds(TypeId sub, TypeId super, Fuel &fuel) {
  // NVAR is a loop: Ghelli's example climbs a longer chain in each round.
  for (; fuel.spend(); sub = boundOf(types, sub)) {
    if (sub == super || super == topType)
      return true;
    if (!goesToBound(sub, super))
      return holdsByRule(sub, super, fuel);
  }
  return false;
}

bool DirectSubtyping::holdsByRule(TypeId sub, TypeId super, Fuel &fuel) {
  return memo.recall(sub, super, fuel, [&] {
    std::vector<Premise> premises;
    Rule rule = match(sub, super, premises, fuel, wholeRun);
    bool isSettled =
        fuel.find(rule.needsSome, premises.size(), asking(premises))
            .has_value();
    return rule.name && isSettled == rule.needsSome;
  });
}

Mismatch DirectSubtyping::mismatch(TypeId sub, TypeId super) {
  Mismatch found;
  Fuel fuel(stepsForEvidence());
  for (std::vector<Premise> premises;; premises.clear()) {
    TypeId exposed = sub;
    while (goesToBound(exposed, super))
      exposed = boundOf(types, exposed);
    Rule rule = match(exposed, super, premises, fuel, wholeRun);
    std::optional<size_t> position =
        rule.needsSome ? std::nullopt
                       : findAgain(false, premises.size(), asking(premises));
    if (!position) {
      // A bound is worth naming only if it has the wanted former.
      bool isAlike = types.kind(exposed) == types.kind(super);
      found.clash = describeClash(types, {isAlike ? exposed : sub}, {super});
      return found;
    }
    if (exposed != sub && !isBaseType(sub))
      found.path.push_back({Step::Kind::Bound, types.variableOf(sub).name});
    const Premise &failed = premises[*position];
    if (failed.step.kind != Step::Kind::Operand)
      found.path.push_back(failed.step);
    sub = failed.sub;
    super = failed.super;
  }
}

Derivation DirectSubtyping::explain(TypeId sub, TypeId super) {
  ProofBudget budget;
  return explain(sub, super, decideAgain(sub, super) == Answer::Yes, budget, 0);
}

Derivation DirectSubtyping::explain(TypeId sub, TypeId super, bool verdict,
                                    ProofBudget &budget, size_t height) {
  Derivation tree{"...", showSubtyping(types, sub, super), verdict};
  if (!budget.admits(height))
    return tree;
  Fuel fuel(stepsForEvidence());
  std::vector<Premise> premises;
  Rule rule = match(sub, super, premises, fuel, 1);
  tree.rule = rule.name ? rule.name : "";
  // Either every premise has the rule's verdict, or one that has decides.
  if (verdict == rule.needsSome) {
    std::optional<size_t> decisive =
        findAgain(verdict, premises.size(), asking(premises));
    if (!decisive)
      return tree;
    premises = {premises[*decisive]};
  }
  for (const Premise &premise : premises) {
    tree.premises.push_back(
        explain(premise.sub, premise.super, verdict, budget, height + 1));
    if (tree.premises.back().rule == "...")
      break;
  }
  return tree;
}

} // namespace subsume::pierce
