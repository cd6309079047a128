#include "typecheck/pierce/Bounds.h"

namespace subsume::pierce {

TypeId variableFor(TypeStore &types, TypeId quantifier, TypeId bound,
                   uint32_t level) {
  static const Symbol unnamed("X");
  std::span<const Symbol> names = types.binderNames(quantifier);
  return types.variable(
      {names.empty() ? unnamed : names[0], level + 1, BoundKind::Upper, bound});
}

TypeId quantify(TypeStore &types, TypeKind kind, TypeId variable, TypeId body) {
  TypeVariable opened = types.variableOf(variable);
  TypeId quantifier = types.quantifier(kind, BoundKind::Upper, opened.bound,
                                       types.abstract(body, {&variable, 1}));
  types.nameBinders(quantifier, {&opened.name, 1});
  return quantifier;
}

TypeId withBody(TypeStore &types, TypeId former, TypeId domain, TypeId body) {
  const TypeId operands[] = {domain, body};
  TypeId rebuilt = types.rebuild(former, operands);
  if (types.is(former, TypeKind::Forall) && types.binderNames(rebuilt).empty())
    types.nameBinders(rebuilt, types.binderNames(former));
  return rebuilt;
}

EvidenceId BoundEvidence::declare(TypeId variable, bool isAssumed) {
  auto [entry, isNew] = declared.try_emplace(variable);
  if (isNew) {
    TypeVariable opened = types.variableOf(variable);
    const TypeId sides[] = {variable, opened.bound};
    entry->second =
        coercions.declare({.name = Symbol("c_" + opened.name.str()),
                           .proposition = types.make(TypeKind::Below, sides),
                           .isAssumed = isAssumed});
  }
  return entry->second;
}

CoercionId BoundEvidence::toBound(TypeId variable) {
  TypeId bound = boundOf(types, variable);
  if (!isBaseType(variable))
    return coercions.hypothesis(of(variable), variable, bound);
  return coercions.add(variable == intType ? CoercionKind::IntToReal
                                           : CoercionKind::ToTop,
                       variable, bound);
}

CoercionId BoundEvidence::instantiate(TypeId source, TypeId variable,
                                      CoercionId widen) {
  CoercionId passed = coercions.then(toBound(variable), widen);
  return coercions.add(
      {.kind = CoercionKind::Instantiate,
       .source = source,
       .target = types.instantiate(types.body(source), variable),
       .parts = {&passed, 1},
       .typeArguments = {&variable, 1}});
}

CoercionId BoundEvidence::generalize(TypeId target, TypeId variable,
                                     CoercionId body) {
  EvidenceId bound = of(variable);
  return coercions.add({.kind = CoercionKind::Generalize,
                        .source = coercions[body].source,
                        .target = target,
                        .parts = {&body, 1},
                        .binds = {&bound, 1},
                        .typeArguments = {&variable, 1}});
}

} // namespace subsume::pierce
