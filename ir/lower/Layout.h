// Where the mode puts fields and how it numbers tags. Erased, a label or a tag
// has one number in the whole program. Explicit, each has its position in the
// static type.
#pragma once

#include "ir/lower/Output.h"

namespace subsume::lowering {

/// A tag or a constructor, as a type lists it.
struct Alternative {
  Symbol name;
  uint32_t arity;
};

class Layout {
public:
  explicit Layout(Output &output)
      : output(output), types(output.types),
        isErased(!output.program.derivesCoercions()) {}

  /// Of a Variant, Data or Staged type.
  std::vector<Alternative> alternatives(TypeId type) const;
  /// Nothing if no value of the type has that tag.
  std::optional<uint32_t> tagOf(TypeId type, Symbol name);
  /// How many tags a value can have, where the mode knows.
  std::optional<size_t> tagCount(TypeId type) const;
  bool isMachineInteger(TypeId type) const;

  Atom record(Builder &builder, std::vector<std::pair<Symbol, Atom>> fields);
  Atom field(Builder &builder, Atom record, TypeId type, Symbol label);

private:
  const Datatype *findDatatype(TypeId type) const;
  code::LabelId labelOf(Symbol label);

  Output &output;
  TypeStore &types;
  const bool isErased;
  std::unordered_map<Symbol, uint32_t> tags, labels;
  std::unordered_map<const Datatype *, std::unordered_map<Symbol, uint32_t>>
      positions;
  std::map<std::vector<code::LabelId>, code::ShapeId> shapes;
};

/// The arm that takes a tag with this many fields.
Arm armFor(uint32_t tag, size_t arity, BlockId target);

} // namespace subsume::lowering
