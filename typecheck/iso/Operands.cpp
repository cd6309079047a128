#include "typecheck/iso/Operands.h"

namespace subsume::iso {
namespace {

/// Up to this many operands are scanned.
constexpr size_t worthIndexing = 16;

} // namespace

const Operands::Index &Operands::indexOf(TypeId intersection) {
  auto [entry, isNew] = indices.try_emplace(intersection);
  TypeList operands = types.operands(intersection);
  for (uint32_t i = 0; isNew && i < operands.size(); ++i) {
    if (operands[i] == botType)
      entry->second[Symbol()].push_back(i);
    else if (types.is(operands[i], TypeKind::Record))
      for (TypeId field : types.operands(operands[i]))
        entry->second[types.label(field)].push_back(i);
  }
  return entry->second;
}

std::vector<uint32_t> Operands::withLabel(TypeId intersection, Symbol label) {
  TypeList operands = types.operands(intersection);
  std::vector<uint32_t> positions;
  if (label.empty() || operands.size() <= worthIndexing) {
    for (uint32_t i = 0; i < operands.size(); ++i)
      if (label.empty() || operands[i] == botType ||
          (types.is(operands[i], TypeKind::Record) &&
           types.findMember(operands[i], label)))
        positions.push_back(i);
    return positions;
  }
  const Index &index = indexOf(intersection);
  for (Symbol key : {label, Symbol()})
    if (auto found = index.find(key); found != index.end())
      positions.insert(positions.end(), found->second.begin(),
                       found->second.end());
  std::sort(positions.begin(), positions.end());
  return positions;
}

std::vector<uint32_t> Operands::candidatesFor(TypeId intersection,
                                              TypeId super) {
  TypeList fields = types.operands(super);
  bool hasLabel = types.is(super, TypeKind::Record) && !fields.empty();
  std::vector<uint32_t> positions =
      withLabel(intersection, hasLabel ? types.label(fields[0]) : Symbol());
  std::erase_if(positions, [&](uint32_t position) {
    TypeId operand = types.operands(intersection)[position];
    return types.kind(operand) != types.kind(super) && operand != botType &&
           !(operand == intType && super == realType);
  });
  return positions;
}

} // namespace subsume::iso
