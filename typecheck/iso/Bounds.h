// Variables and their bounds: the exposure functions of Zhou Fig. 8.9, and the
// order in which subtyping follows two chains of bounds (8.4.2).
#pragma once

#include "ir/core/Types.h"

namespace subsume::iso {

/// The end of the chain of upper bounds that starts at `type`.
TypeId up(const TypeStore &types, TypeId type);
/// The end of the chain of lower bounds.
TypeId down(const TypeStore &types, TypeId type);

/// A free variable, or that of a quantifier.
inline bool isVariable(const TypeStore &types, TypeId type) {
  return types.is(type, TypeKind::Variable) ||
         types.is(type, TypeKind::BoundIndex);
}

inline bool isQuantifier(const TypeStore &types, TypeId type) {
  return types.is(type, TypeKind::Forall) || types.is(type, TypeKind::Exists);
}

/// The name of the variable that a `mu` or a quantifier binds.
Symbol variableName(const TypeStore &types, TypeId binder);

/// One use of S-VarTrans (an upper bound replaces the subtype) or of
/// S-VarTransLB (a lower bound replaces the supertype).
struct Promotion {
  TypeId variable;
  /// What remains to be shown.
  TypeId sub, super;
};

/// The bounds of the free variables, and of the quantifiers that a comparison
/// has entered. It leaves their variables as indices, because opening each by
/// substitution would be quadratic in their nesting.
class Bounds {
public:
  explicit Bounds(TypeStore &types) : types(types) {}

  void enter(TypeId quantifier) { entered.push_back(quantifier); }
  /// Leaves all but the outermost `count` quantifiers.
  void truncate(size_t count) { entered.resize(count); }
  size_t depth() const { return entered.size(); }
  /// The quantifier that binds a BoundIndex.
  TypeId quantifierOf(TypeId index) const {
    return at(entered.size() - 1 - types.payload(index));
  }
  /// Positions count from the outermost.
  TypeId at(size_t position) const { return entered[position]; }
  /// New variables for those that were entered, outermost first.
  std::vector<TypeId> variables() const;
  Symbol nameOf(TypeId variable) const;

  /// S-VarTrans, if `sub` has an upper bound other than Top.
  std::optional<Promotion> raise(TypeId sub, TypeId super) const;
  /// S-VarTransLB, if `super` has a lower bound.
  std::optional<Promotion> lower(TypeId sub, TypeId super) const;
  /// The one bound to follow for two different types, if there is any. Where
  /// both have one it takes that of the younger variable, which cannot be in
  /// the other's chain; so a variable that the chains share is never passed.
  std::optional<Promotion> promote(TypeId sub, TypeId super) const;

private:
  bool hasBound(TypeId type, BoundKind kind) const;
  TypeId boundOf(TypeId variable) const;
  bool isYounger(TypeId left, TypeId right) const;

  TypeStore &types;
  std::vector<TypeId> entered;
};

} // namespace subsume::iso
