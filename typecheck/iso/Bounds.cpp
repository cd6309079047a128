#include "typecheck/iso/Bounds.h"

#include "typecheck/iso/Axioms.h"

namespace subsume::iso {
namespace {

TypeId endOfChain(const TypeStore &types, TypeId type, BoundKind kind) {
  while (types.is(type, TypeKind::Variable) &&
         types.variableOf(type).boundKind == kind)
    type = types.variableOf(type).bound;
  return type;
}

} // namespace

TypeId up(const TypeStore &types, TypeId type) {
  return endOfChain(types, type, BoundKind::Upper);
}

TypeId down(const TypeStore &types, TypeId type) {
  return endOfChain(types, type, BoundKind::Lower);
}

TypeId variableFor(TypeStore &types, TypeId quantifier, TypeId other) {
  uint32_t level = std::max(types[quantifier].level, types[other].level) + 1;
  return types.variable({variableName(types, quantifier), level,
                         types.boundKind(quantifier), types.bound(quantifier)});
}

std::vector<TypeId> Bounds::variables() const {
  std::vector<TypeId> opened;
  opened.reserve(entered.size());
  for (TypeId quantifier : entered)
    opened.push_back(types.freshVariable(
        variableName(types, quantifier), types.boundKind(quantifier),
        types.instantiate(types.bound(quantifier), opened)));
  return opened;
}

Symbol Bounds::nameOf(TypeId variable) const {
  return types.is(variable, TypeKind::Variable)
             ? types.variableOf(variable).name
             : variableName(types, quantifierOf(variable));
}

bool Bounds::hasBound(TypeId type, BoundKind kind) const {
  if (types.is(type, TypeKind::BoundIndex))
    return types.boundKind(quantifierOf(type)) == kind;
  return types.is(type, TypeKind::Variable) &&
         types.variableOf(type).boundKind == kind;
}

TypeId Bounds::boundOf(TypeId variable) const {
  if (types.is(variable, TypeKind::Variable))
    return types.variableOf(variable).bound;
  return types.shift(types.bound(quantifierOf(variable)), 0,
                     types.payload(variable) + 1);
}

bool Bounds::isYounger(TypeId left, TypeId right) const {
  if (types.kind(left) != types.kind(right))
    return types.is(left, TypeKind::BoundIndex);
  if (types.is(left, TypeKind::BoundIndex))
    return types.payload(left) < types.payload(right);
  return types[left].level > types[right].level;
}

std::optional<Promotion> Bounds::promote(TypeId sub, TypeId super) const {
  bool canDescend = hasBound(super, BoundKind::Lower);
  if (hasBound(sub, BoundKind::Upper) &&
      (!canDescend || isYounger(sub, super))) {
    TypeId bound = boundOf(sub);
    return Promotion{BoundKind::Upper, sub, bound, bound, super};
  }
  if (!canDescend)
    return std::nullopt;
  TypeId bound = boundOf(super);
  return Promotion{BoundKind::Lower, super, bound, sub, bound};
}

} // namespace subsume::iso
