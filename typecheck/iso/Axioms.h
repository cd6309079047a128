// What every algorithm in this folder shares: the rules of subtyping that have
// no premise (Zhou Fig. 6.3 and 7.2), and the names of the others.
#pragma once

#include "ir/core/Types.h"

namespace subsume::iso {

/// The two relations differ in their axioms alone.
enum class Axioms : uint8_t {
  /// `Top` is above everything, and `Int` is below `Real`.
  Plain,
  /// Every top-like type is above everything, and `Int` and `Real` are apart,
  /// so that they can be merged.
  TopLike,
};

/// The name of the axiom that gives `sub <: super`, or null. A `mu` variable is
/// left to the caller, since that is where the algorithms differ.
inline const char *axiomFor(const TypeStore &types, Axioms axioms, TypeId sub,
                            TypeId super) {
  if (super == topType)
    return "S-Top";
  if (axioms == Axioms::TopLike && types[super].isTopLike)
    return "S-TopLike";
  if (sub == botType)
    return "S-Bot";
  if (sub == super && isBaseType(sub))
    return "S-Base";
  if (sub == intType && super == realType && axioms == Axioms::Plain)
    return "S-IntReal";
  return nullptr;
}

/// The name of the rule for two arrows, tuples, records, variants or
/// quantifiers, of which `sub` is one.
inline const char *structuralRuleFor(const TypeStore &types, TypeId sub) {
  switch (types.kind(sub)) {
  case TypeKind::Arrow:
    return "S-Arrow";
  case TypeKind::Tuple:
    return "S-Tuple";
  case TypeKind::Record:
    return "S-Rcd";
  case TypeKind::Variant:
    return "S-Variant";
  case TypeKind::Exists:
    return "S-EquivExists";
  default:
    return types.boundKind(sub) == BoundKind::Upper ? "S-EquivAll"
                                                    : "S-EquivAllLB";
  }
}

inline bool isQuantifier(const TypeStore &types, TypeId type) {
  return types.is(type, TypeKind::Forall) || types.is(type, TypeKind::Exists);
}

/// Whether two quantifiers are of one kind, and bounded on the same side.
inline bool haveSameQuantifier(const TypeStore &types, TypeId left,
                               TypeId right) {
  return isQuantifier(types, left) && types.kind(left) == types.kind(right) &&
         types.boundKind(left) == types.boundKind(right);
}

/// The name of the variable that a `mu` or a quantifier binds.
inline Symbol variableName(const TypeStore &types, TypeId binder) {
  auto names = types.binderNames(binder);
  if (!names.empty())
    return names.front();
  return Symbol(types.is(binder, TypeKind::Mu) ? "a" : "X");
}

/// Thrown by an algorithm that has used up its steps or its memory.
struct OutOfFuel : std::exception {};

class Fuel {
public:
  explicit Fuel(uint64_t steps) : left(steps) {}
  void spend(uint64_t steps = 1) {
    if (steps > left)
      throw OutOfFuel();
    left -= steps;
  }

private:
  uint64_t left;
};

/// A derivation shows this many judgements, and `...` for the rest.
constexpr size_t longestDerivation = 200;

} // namespace subsume::iso
