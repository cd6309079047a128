#include "typecheck/iso/Bounds.h"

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

Symbol variableName(const TypeStore &types, TypeId binder) {
  auto names = types.binderNames(binder);
  if (!names.empty())
    return names.front();
  return Symbol(types.is(binder, TypeKind::Mu) ? "a" : "X");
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

std::optional<Promotion> Bounds::raise(TypeId sub, TypeId super) const {
  TypeId bound = hasBound(sub, BoundKind::Upper) ? boundOf(sub) : topType;
  if (bound == topType)
    return std::nullopt;
  return Promotion{sub, bound, super};
}

std::optional<Promotion> Bounds::lower(TypeId sub, TypeId super) const {
  if (!hasBound(super, BoundKind::Lower))
    return std::nullopt;
  return Promotion{super, sub, boundOf(super)};
}

std::optional<Promotion> Bounds::promote(TypeId sub, TypeId super) const {
  if (!hasBound(super, BoundKind::Lower) ||
      (hasBound(sub, BoundKind::Upper) && isYounger(sub, super)))
    return raise(sub, super);
  // The bound Bot proves nothing that the variable did not.
  std::optional<Promotion> lowered = lower(sub, super);
  return lowered && lowered->super != botType ? lowered : std::nullopt;
}

} // namespace subsume::iso
