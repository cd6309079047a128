// The operands of intersections, found by label. A record of `merge` is an
// intersection with one operand for each field, so a scan for each field would
// be quadratic in its width.
#pragma once

#include "ir/core/Types.h"

namespace subsume::iso {

class Operands {
public:
  explicit Operands(const TypeStore &types) : types(types) {}

  /// The positions, in order, of the operands that are Bot or a record with
  /// this label; or of all of them, if the label is empty.
  std::vector<uint32_t> withLabel(TypeId intersection, Symbol label);
  /// Those that might be below `super`, which is no intersection and is not
  /// above everything.
  std::vector<uint32_t> candidatesFor(TypeId intersection, TypeId super);

private:
  /// Bot is listed under the empty label.
  using Index = std::unordered_map<Symbol, std::vector<uint32_t>>;
  const Index &indexOf(TypeId intersection);

  const TypeStore &types;
  std::unordered_map<TypeId, Index> indices;
};

} // namespace subsume::iso
