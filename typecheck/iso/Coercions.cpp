#include "typecheck/iso/Coercions.h"

#include "support/DeepStack.h"
#include "typecheck/structural/Rules.h"

#include <array>

namespace subsume::iso {
namespace {

/// The two sides of a variable's bound, the smaller first.
std::array<TypeId, 2> sidesOfBound(const TypeStore &types, TypeId variable) {
  TypeVariable declared = types.variableOf(variable);
  if (declared.boundKind == BoundKind::Upper)
    return {variable, declared.bound};
  return {declared.bound, variable};
}

} // namespace

CoercionId Coercions::whole(TypeId sub, TypeId super, size_t mostTypes) {
  largestStore = types.size() + mostTypes;
  // After a failure the table may name a coercion that was never finished.
  try {
    return coercion(sub, super);
  } catch (const OutOfFuel &) {
    wholes.clear();
    throw StackExhausted();
  } catch (const StackExhausted &) {
    wholes.clear();
    throw;
  }
}

CoercionId Coercions::coercion(TypeId sub, TypeId super) {
  if (sub == super)
    return store.identity(sub);
  if (const CoercionId *known = wholes.find(sub, super))
    return *known;
  checkStackDepth();
  if (types.size() > largestStore)
    throw OutOfFuel();
  CoercionId made = applyRule(sub, super);
  wholes.set(sub, super, made);
  return made;
}

CoercionId Coercions::applyRule(TypeId sub, TypeId super) {
  Match match(subtyping.rules, sub, super);
  switch (match.rule) {
  case Rule::Top:
    return store.add(CoercionKind::ToTop, sub, super);
  case Rule::TopLike:
    return store.add(CoercionKind::TopLike, sub, super);
  case Rule::Bot:
    return store.add(CoercionKind::FromBot, sub, super);
  case Rule::IntReal:
    return store.add(CoercionKind::IntToReal, sub, super);
  case Rule::And:
    return fromPremises(CoercionKind::Intersect, match);
  case Rule::AndLR:
    return fromOperand(match);
  case Rule::VarTrans:
    return through(match, Whole, coercion(match[0].sub, match[0].super));
  case Rule::Rec:
    return recursive(sub, super);
  case Rule::Quantifier:
    return quantified(sub, super);
  case Rule::Structural:
    return fromPremises(structuralCoercion(types.kind(sub)), match);
  default:
    internalError("a coercion was derived for a subtyping that does not hold");
  }
}

CoercionId Coercions::fromPremises(CoercionKind kind, const Match &match) {
  std::vector<CoercionId> parts(match.size());
  for (size_t i = 0; i < parts.size(); ++i)
    parts[i] = coercion(match[i].sub, match[i].super);
  return store.add(kind, match.sub, match.super, parts);
}

CoercionId Coercions::select(TypeId intersection, uint32_t position) {
  return store.add({.kind = CoercionKind::Select,
                    .source = intersection,
                    .target = types.operands(intersection)[position],
                    .index = position});
}

/// Takes the first operand that fits. Any would do (Lemma 90).
CoercionId Coercions::fromOperand(const Match &match) {
  for (size_t i = 0; i < match.size(); ++i)
    if (Premise each = match[i]; subtyping.holds(each.sub, each.super))
      return store.then(select(match.sub, each.step.index),
                        coercion(each.sub, each.super));
  internalError("no operand of an intersection fits its supertype");
}

CoercionId Coercions::recursive(TypeId sub, TypeId super) {
  CoercionId self = store.reserve(sub, super);
  wholes.set(sub, super, self);
  TypeId from = types.unfold(sub), to = types.unfold(super);
  std::array parts{store.add(CoercionKind::Unfold, sub, from),
                   coercion(from, to),
                   store.add(CoercionKind::Fold, to, super)};
  store.define(self, {.kind = CoercionKind::Sequence,
                      .source = sub,
                      .target = super,
                      .parts = parts});
  return self;
}

/// The bounds are equal, so the evidence is handed on as it is.
CoercionId Coercions::quantified(TypeId sub, TypeId super) {
  TypeId variable = types.freshVariable(variableName(types, sub),
                                        types.boundKind(sub), types.bound(sub));
  std::vector<EvidenceId> bound = evidenceOf(variable);
  std::vector passed{hypothesis(variable, Whole), hypothesis(variable, Layer)};
  TypeId from = types.instantiate(types.body(sub), variable);
  CoercionId body =
      coercion(from, types.instantiate(types.body(super), variable));

  Coercion node{.kind = CoercionKind::Repack,
                .source = sub,
                .target = super,
                .binds = bound,
                .typeArguments = {&variable, 1}};
  if (types.is(sub, TypeKind::Exists)) {
    passed.insert(passed.begin(), body);
    node.parts = passed;
    return store.add(node);
  }
  CoercionId instance = store.add({.kind = CoercionKind::Instantiate,
                                   .source = sub,
                                   .target = from,
                                   .parts = passed,
                                   .typeArguments = {&variable, 1}});
  body = store.then(instance, body);
  node.kind = CoercionKind::Generalize;
  node.parts = {&body, 1};
  return store.add(node);
}

CoercionId Coercions::layer(TypeId sub, TypeId super) {
  if (sub == super)
    return whole(sub, super);
  checkStackDepth();
  Match match(subtyping.rules, sub, super);
  if (match.rule == Rule::VarTrans)
    return through(match, Layer, layer(match[0].sub, match[0].super));
  if (match.rule != Rule::Rec)
    return whole(sub, super);
  if (const CoercionId *known = layers.find(sub, super))
    return *known;

  // The bodies are related at any one variable (Lemma 107).
  TypeId child = types.freshVariable(variableName(types, sub));
  CoercionId bodies = whole(types.instantiateMu(types.body(sub), child),
                            types.instantiateMu(types.body(super), child));
  CoercionId made = store.add({.kind = CoercionKind::Alias,
                               .source = sub,
                               .target = super,
                               .parts = {&bodies, 1},
                               .typeArguments = {&child, 1},
                               .name = Symbol("layer")});
  layers.set(sub, super, made);
  return made;
}

CoercionId Coercions::through(const Match &match, Half half, CoercionId rest) {
  TypeId variable = match.variableOf(match[0]);
  CoercionId step = hypothesis(variable, half);
  return variable == match.sub ? store.then(step, rest)
                               : store.then(rest, step);
}

CoercionId Coercions::hypothesis(TypeId variable, Half half) {
  auto [sub, super] = sidesOfBound(types, variable);
  return store.hypothesis(evidenceOf(variable)[half], sub, super);
}

std::vector<EvidenceId> Coercions::evidenceOf(TypeId variable) {
  if (!evidence.contains(variable))
    declareEvidence(variable, false);
  return evidence.at(variable);
}

void Coercions::declareEvidence(TypeId variable, bool isAssumed) {
  TypeId claim = types.make(TypeKind::Below, sidesOfBound(types, variable));
  std::string name = types.variableOf(variable).name.str();
  evidence[variable] = {
      store.declare({Symbol("whole_" + name), claim, false, isAssumed}),
      store.declare({Symbol("layer_" + name), claim, true, isAssumed})};
}

} // namespace subsume::iso
