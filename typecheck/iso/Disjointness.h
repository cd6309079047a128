// Disjointness (Zhou Fig. 7.3 and 7.4): two types are disjoint when all their
// common supertypes are top-like, so that no use of a merge can be ambiguous.
#pragma once

#include "support/PairTable.h"
#include "typecheck/shared/Mismatch.h"

namespace subsume::iso {

/// The operands of some types, grouped so that only those with one former, or
/// one label, need be compared. That keeps a wide record linear.
class OperandGroups {
public:
  struct Operand {
    TypeId type;
    /// The number of the type that it came from.
    size_t owner;
  };

  explicit OperandGroups(const TypeStore &types) : types(types) {}
  void add(TypeId type, size_t owner);
  /// Those that Dis-Axiom, Dis-RcdRcd and Dis-TopL do not set apart from
  /// `operand`. If one of the two is Bot, just one of them is given.
  std::span<const Operand> rivalsOf(TypeId operand) const;

private:
  uint64_t keyOf(TypeId operand) const;

  const TypeStore &types;
  std::unordered_map<uint64_t, std::vector<Operand>> groups;
  std::optional<Operand> anyOperand, bot;
};

class Disjointness {
public:
  explicit Disjointness(const TypeStore &types) : types(types) {}

  bool holds(TypeId left, TypeId right);
  /// An operand of `earlier` and one of `type` that are not disjoint.
  std::optional<std::pair<OperandGroups::Operand, TypeId>>
  findOverlap(const OperandGroups &earlier, TypeId type);
  /// For two types that are not disjoint: the parts that overlap.
  Mismatch overlap(TypeId left, TypeId right);
  /// The proof, or the branch of it that fails.
  Derivation derive(TypeId left, TypeId right);

private:
  using Pair = std::pair<TypeId, TypeId>;
  std::optional<Pair> overlappingOperands(TypeId left, TypeId right);
  /// The one premise for two arrows, two `mu`s, or two records of one label.
  std::optional<Premise> premiseFor(TypeId left, TypeId right) const;
  const char *applyRule(TypeId left, TypeId right, std::vector<Pair> &premises);
  Derivation derive(const OpenType &left, const OpenType &right,
                    size_t &judgements);

  const TypeStore &types;
  PairTable<bool> known;
};

} // namespace subsume::iso
