// QuickSub (Litao Zhou and Oliveira, POPL 2025), for types with no `&` and no
// bounds. It decides what the Amber rules do with no test for equal types: the
// comparison itself tells whether two types are equal, and which variables have
// to stand for equal types for that to be so.
#pragma once

#include "typecheck/iso/Fuel.h"
#include "typecheck/shared/Mismatch.h"

namespace subsume::iso {

class QuickSub {
public:
  QuickSub(const TypeStore &types, Fuel fuel) : types(types), fuel(fuel) {}

  /// Throws OutOfFuel.
  bool below(TypeId sub, TypeId super) {
    return compare(sub, super, false) != Result::No;
  }

private:
  /// The set of an Equal is what its comparison appended to `equalities`. So
  /// the union of the sets of several parts is there already.
  enum class Result : uint8_t { No, Strict, Equal };

  Result compare(TypeId sub, TypeId super, bool isSwapped);
  Result combine(Result left, Result right, size_t firstEquality) const;
  Result members(TypeId sub, TypeId super, bool isSwapped);
  Result recursive(TypeId sub, TypeId super, bool isSwapped);
  const std::vector<uint32_t> &freeIndices(TypeId mu);
  void markIndices(TypeId type, std::vector<bool> &isUsed);

  const TypeStore &types;
  Fuel fuel;
  /// For each `mu` entered, whether the sides were swapped there.
  std::vector<bool> wasSwapped;
  /// Variables, by their position in that list.
  std::vector<uint32_t> equalities;
  std::vector<Premise> premises;
  std::unordered_map<TypeId, std::vector<uint32_t>> freeIndicesOf;
};

} // namespace subsume::iso
