#include "typecheck/iso/QuickSub.h"

#include "support/DeepStack.h"
#include "typecheck/iso/SubtypingRules.h"

namespace subsume::iso {

QuickSub::Result QuickSub::compare(TypeId sub, TypeId super, bool isSwapped) {
  checkStackDepth();
  fuel.spend();
  TypeKind kind = types.kind(sub);
  if (kind != types.kind(super))
    return axiomFor(types, Axioms::Plain, sub, super) != Rule::None
               ? Result::Strict
               : Result::No;
  switch (kind) {
  case TypeKind::Arrow: {
    size_t first = equalities.size();
    Result params = compare(types.param(super), types.param(sub), !isSwapped);
    if (params == Result::No)
      return Result::No;
    return combine(params,
                   compare(types.result(sub), types.result(super), isSwapped),
                   first);
  }
  case TypeKind::Tuple:
  case TypeKind::Record:
  case TypeKind::Variant:
    return members(sub, super, isSwapped);
  case TypeKind::Mu:
    return recursive(sub, super, isSwapped);
  case TypeKind::MuIndex:
    if (size_t variable = wasSwapped.size() - 1 - types.payload(sub);
        wasSwapped[variable] != isSwapped)
      equalities.push_back(static_cast<uint32_t>(variable));
    [[fallthrough]];
  default:
    return types.payload(sub) == types.payload(super) ? Result::Equal
                                                      : Result::No;
  }
}

/// A strict part makes the whole strict, which no equality can survive.
QuickSub::Result QuickSub::combine(Result left, Result right,
                                   size_t firstEquality) const {
  Result weakest = std::min(left, right);
  return weakest == Result::Strict && equalities.size() > firstEquality
             ? Result::No
             : weakest;
}

/// An extra field or tag is a strict part.
QuickSub::Result QuickSub::members(TypeId sub, TypeId super, bool isSwapped) {
  size_t first = premises.size(), firstEquality = equalities.size();
  if (!structuralPremises(types, sub, super, premises))
    return Result::No;
  Result result = types.operands(sub).size() == types.operands(super).size()
                      ? Result::Equal
                      : Result::Strict;
  for (size_t i = first; i < premises.size() && result != Result::No; ++i)
    result =
        combine(result, compare(premises[i].sub, premises[i].super, isSwapped),
                firstEquality);
  premises.resize(first);
  return result;
}

/// If its variable must stand for equal types, then so must all the others that
/// are free in a `mu`, since unfolding puts them in that variable's place.
QuickSub::Result QuickSub::recursive(TypeId sub, TypeId super, bool isSwapped) {
  auto variable = static_cast<uint32_t>(wasSwapped.size());
  size_t first = equalities.size();
  wasSwapped.push_back(isSwapped);
  Result result = compare(types.body(sub), types.body(super), isSwapped);
  wasSwapped.pop_back();
  if (result != Result::Equal ||
      std::find(equalities.begin() + first, equalities.end(), variable) ==
          equalities.end())
    return result;
  // The rest of the set is among the free variables.
  equalities.resize(first);
  for (uint32_t index : freeIndices(sub))
    equalities.push_back(variable - 1 - index);
  return Result::Equal;
}

const std::vector<uint32_t> &QuickSub::freeIndices(TypeId mu) {
  if (auto known = freeIndicesOf.find(mu); known != freeIndicesOf.end())
    return known->second;
  std::vector<bool> isUsed(types[mu].looseMu + 1);
  markIndices(types.body(mu), isUsed);
  std::vector<uint32_t> indices;
  for (uint32_t index = 1; index < isUsed.size(); ++index)
    if (isUsed[index])
      indices.push_back(index - 1);
  fuel.spend(indices.size());
  return freeIndicesOf[mu] = std::move(indices);
}

void QuickSub::markIndices(TypeId type, std::vector<bool> &isUsed) {
  checkStackDepth();
  if (types[type].looseMu == 0)
    return;
  if (types.is(type, TypeKind::MuIndex))
    isUsed[types.payload(type)] = true;
  else if (types.is(type, TypeKind::Mu))
    for (uint32_t index : freeIndices(type))
      isUsed[index] = true;
  else
    for (TypeId part : types.operands(type))
      markIndices(part, isUsed);
}

} // namespace subsume::iso
