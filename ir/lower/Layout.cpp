#include "ir/lower/Layout.h"

#include <algorithm>

namespace subsume::lowering {

const Datatype *Layout::findDatatype(TypeId type) const {
  if (types.is(type, TypeKind::Staged))
    type = types.operands(type)[0];
  return types.is(type, TypeKind::Data) ? &types.datatypeOf(type) : nullptr;
}

std::vector<Alternative> Layout::alternatives(TypeId type) const {
  std::vector<Alternative> found;
  if (const Datatype *datatype = findDatatype(type)) {
    for (const Datatype::Constructor &constructor : datatype->constructors)
      found.push_back(
          {constructor.name, static_cast<uint32_t>(constructor.fields.size())});
    return found;
  }
  invariant(types.is(type, TypeKind::Variant), "this type has no tags");
  for (TypeId member : types.operands(type))
    found.push_back({types.label(member),
                     static_cast<uint32_t>(types.operands(member).size())});
  return found;
}

std::optional<uint32_t> Layout::tagOf(TypeId type, Symbol name) {
  if (isErased)
    return tags.try_emplace(name, plainTag + 1 + tags.size()).first->second;
  if (types.is(type, TypeKind::Variant))
    return types.positionOf(type, name);
  const Datatype *datatype = findDatatype(type);
  if (!datatype) {
    invariant(type == botType, "a tag is used at a type that has none");
    return std::nullopt;
  }
  auto [entry, isNew] = positions.try_emplace(datatype);
  auto &byName = entry->second;
  if (isNew)
    for (const Datatype::Constructor &constructor : datatype->constructors)
      byName.emplace(constructor.name, byName.size());
  auto found = byName.find(name);
  return found == byName.end() ? std::nullopt : std::optional(found->second);
}

std::optional<size_t> Layout::tagCount(TypeId type) const {
  if (isErased)
    return std::nullopt;
  const Datatype *datatype = findDatatype(type);
  return datatype ? datatype->constructors.size() : types.operands(type).size();
}

bool Layout::isMachineInteger(TypeId type) const {
  const Datatype *datatype = findDatatype(type);
  return datatype && datatype->isMachineInteger;
}

code::LabelId Layout::labelOf(Symbol label) {
  return code::LabelId{labels.try_emplace(label, labels.size()).first->second};
}

Atom Layout::record(Builder &builder,
                    std::vector<std::pair<Symbol, Atom>> fields) {
  std::sort(fields.begin(), fields.end(),
            [](const auto &a, const auto &b) { return a.first < b.first; });
  Atoms values;
  std::vector<code::LabelId> shape;
  for (auto [label, value] : fields) {
    values.push_back(value);
    shape.push_back(labelOf(label));
  }
  if (!isErased || fields.empty())
    return builder.block(plainTag, std::move(values));
  auto [entry, isNew] = shapes.try_emplace(shape);
  if (isNew)
    entry->second = output.module.shapes.add(std::move(shape));
  return builder.record(entry->second, std::move(values));
}

Atom Layout::field(Builder &builder, Atom record, TypeId type, Symbol label) {
  if (isErased)
    return builder.select(record, labelOf(label));
  if (type == botType)
    return record;
  std::optional<uint32_t> position = types.positionOf(type, label);
  invariant(position.has_value(), "a record's type lacks the selected field");
  return builder.field(record, plainTag, *position);
}

Arm armFor(uint32_t tag, size_t arity, BlockId target) {
  return {arity == 0 ? Arm::Kind::Immediate : Arm::Kind::Block, tag, target};
}

} // namespace subsume::lowering
