#include "typecheck/equi/Deriver.h"

#include "typecheck/structural/StructuralCoercion.h"

namespace subsume::equi {

CoercionId Deriver::derive(TypeId sub, TypeId super) {
  CoercionId root = top(sub, super);
  while (!unfinished.empty()) {
    CoercionId node = unfinished.back();
    unfinished.pop_back();
    TypeId source = coercions[node].source, target = coercions[node].target;
    std::vector<CoercionId> parts =
        structuralParts(types, source, target, [&](TypeId below, TypeId above) {
          return top(below, above);
        });
    coercions.define(
        node, {structuralCoercion(types.kind(source)), source, target, parts});
  }
  return root;
}

std::optional<CoercionId> Deriver::extreme(TypeId sub, TypeId super) {
  if (sub == botType)
    return coercions.add(CoercionKind::FromBot, sub, super);
  if (super == topType)
    return coercions.add(CoercionKind::ToTop, sub, super);
  return std::nullopt;
}

CoercionId Deriver::sequence(CoercionId first, CoercionId second) {
  if (algorithm == Algorithm::O)
    return coercions.then(first, second);
  const CoercionId parts[] = {first, second};
  return coercions.add(CoercionKind::Sequence, coercions[first].source,
                       coercions[second].target, parts);
}

/// The steps down to the first constructor, whose node is only reserved.
CoercionId Deriver::top(TypeId sub, TypeId super) {
  bool isOptimal = algorithm == Algorithm::O;
  bool isAtom = types.operands(sub).empty() && !types.isRecursive(sub);
  if (sub == super && (isOptimal || isAtom))
    return coercions.identity(sub);
  if (isOptimal || (!types.isRecursive(sub) && !types.isRecursive(super)))
    if (std::optional<CoercionId> absorbing = extreme(sub, super))
      return *absorbing;
  if (types.isRecursive(sub)) {
    TypeId unfolded = types.unfold(sub);
    return sequence(coercions.add(CoercionKind::Unfold, sub, unfolded),
                    top(unfolded, super));
  }
  if (types.isRecursive(super)) {
    TypeId unfolded = types.unfold(super);
    return sequence(top(sub, unfolded),
                    coercions.add(CoercionKind::Fold, unfolded, super));
  }
  if (sub == intType && super == realType)
    return coercions.add(CoercionKind::IntToReal, sub, super);
  if (const CoercionId *known = nodeOf.find(sub, super))
    return *known;
  unfinished.push_back(coercions.reserve(sub, super));
  return *nodeOf.insert(sub, super, unfinished.back()).first;
}

} // namespace subsume::equi
