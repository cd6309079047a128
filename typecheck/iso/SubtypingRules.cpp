#include "typecheck/iso/SubtypingRules.h"

namespace subsume::iso {

Rule Match::choose(const Bounds *entered) {
  TypeStore &types = rules.types;
  if (Rule axiom = axiomFor(types, rules.axioms, sub, super);
      axiom != Rule::None)
    return axiom;

  TypeList subs = types.operands(sub), supers = types.operands(super);
  if (types.is(super, TypeKind::Intersection)) {
    count = supers.size();
    return Rule::And;
  }
  if (types.is(sub, TypeKind::Intersection)) {
    if (rules.choices == Choices::Useful)
      candidates = rules.operands.candidatesFor(sub, super);
    count = rules.choices == Choices::Useful ? candidates.size() : subs.size();
    return Rule::AndLR;
  }
  if (isVariable(types, sub) || isVariable(types, super)) {
    if (sub == super)
      return Rule::Var;
    return entered ? throughBounds(*entered) : throughBounds(Bounds(types));
  }
  if (types.kind(sub) != types.kind(super))
    return Rule::None;

  switch (types.kind(sub)) {
  case TypeKind::Mu:
    return with(Rule::Rec, {{subs[0], supers[0], {Step::Kind::Body}}});
  case TypeKind::MuIndex:
    return sub == super ? Rule::RecVar : Rule::None;
  case TypeKind::Member:
    if (types.label(sub) != types.label(super))
      return Rule::None;
    return with(Rule::Label, {{subs[0], supers[0], {Step::Kind::Field}}});
  case TypeKind::Forall:
  case TypeKind::Exists:
    if (types.boundKind(sub) != types.boundKind(super))
      return Rule::None;
    return with(Rule::Quantifier,
                {{subs[0], supers[0], {Step::Kind::Bound}},
                 {supers[0], subs[0], {Step::Kind::Bound}, true},
                 {subs[1], supers[1], {Step::Kind::Body}}});
  default:
    if (!structuralPremises(types, sub, super, rules.premises))
      return Rule::None;
    return with(Rule::Structural, {});
  }
}

Rule Match::throughBounds(const Bounds &bounds) {
  auto offer = [&](const std::optional<Promotion> &promotion) {
    if (promotion)
      with(Rule::VarTrans,
           {{promotion->sub,
             promotion->super,
             {Step::Kind::Bound, bounds.nameOf(promotion->variable)}}});
  };
  if (rules.choices == Choices::Useful) {
    offer(bounds.promote(sub, super));
  } else {
    offer(bounds.raise(sub, super));
    offer(bounds.lower(sub, super));
  }
  return count == 0 ? Rule::None : Rule::VarTrans;
}

const char *Match::name() const {
  switch (rule) {
  case Rule::Top:
    return "S-Top";
  case Rule::TopLike:
    return "S-TopLike";
  case Rule::Bot:
    return "S-Bot";
  case Rule::Base:
    return "S-Base";
  case Rule::IntReal:
    return "S-IntReal";
  case Rule::Var:
    return "S-Var";
  case Rule::And:
    return "S-And";
  case Rule::Label:
    return "S-FLabel";
  case Rule::Quantifier:
    if (rules.types.is(sub, TypeKind::Exists))
      return "S-EquivExists";
    return rules.types.boundKind(sub) == BoundKind::Upper ? "S-EquivAll"
                                                          : "S-EquivAllLB";
  case Rule::Structural: {
    TypeKind kind = rules.types.kind(sub);
    return kind == TypeKind::Arrow    ? "S-Arrow"
           : kind == TypeKind::Tuple  ? "S-Tuple"
           : kind == TypeKind::Record ? "S-Rcd"
                                      : "S-Variant";
  }
  default:
    return "";
  }
}

const char *Match::name(const Premise &chosen) const {
  if (rule == Rule::AndLR)
    return chosen.sub == rules.types.operands(sub)[0] ? "S-AndL" : "S-AndR";
  return variableOf(chosen) == sub ? "S-VarTrans" : "S-VarTransLB";
}

Step Match::stepTo(const Premise &premise) const {
  if (premise.step.kind != Step::Kind::Body)
    return premise.step;
  return {Step::Kind::Body, variableName(rules.types, sub)};
}

Premise Match::openedBodies() const {
  TypeStore &types = rules.types;
  uint32_t level = std::max(types[sub].level, types[super].level) + 1;
  TypeId variable =
      types.variable({variableName(types, super), level, types.boundKind(super),
                      types.bound(super)});
  Premise bodies = (*this)[count - 1];
  return {types.instantiate(bodies.sub, variable),
          types.instantiate(bodies.super, variable), bodies.step};
}

} // namespace subsume::iso
