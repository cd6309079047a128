// Variables and their bounds: the exposure functions of Zhou Fig. 8.9, and the
// order in which subtyping follows two chains of bounds (8.4.2).
#pragma once

#include "ir/core/Types.h"
#include "support/PairTable.h"

namespace subsume::iso {

/// The end of the chain of upper bounds that starts at `type`.
TypeId up(const TypeStore &types, TypeId type);
/// The end of the chain of lower bounds.
TypeId down(const TypeStore &types, TypeId type);

/// A variable with the bound of `quantifier`, which occurs in neither type.
TypeId variableFor(TypeStore &types, TypeId quantifier, TypeId other);

/// One use of S-VarTrans (an upper bound replaces the subtype) or of
/// S-VarTransLB (a lower bound replaces the supertype).
struct Promotion {
  BoundKind kind;
  TypeId variable, bound;
  /// What remains to be shown.
  TypeId sub, super;

  const char *rule() const {
    return kind == BoundKind::Upper ? "S-VarTrans" : "S-VarTransLB";
  }
};

/// The bounds of the free variables, and of the quantifiers that a comparison
/// has entered. It leaves their variables as indices, because opening each by
/// substitution would be quadratic in their nesting.
class Bounds {
public:
  explicit Bounds(TypeStore &types) : types(types) {}

  void enter(TypeId quantifier);
  /// Leaves all but the outermost `count` quantifiers.
  void truncate(size_t count) { entered.resize(count); }
  size_t depth() const { return entered.size(); }
  /// Equal for two scopes exactly when they have the same bounds.
  uint32_t scope() const { return entered.empty() ? 0 : entered.back().scope; }
  /// New variables for those that were entered, outermost first.
  std::vector<TypeId> variables() const;
  Symbol nameOf(TypeId variable) const;

  /// The one bound to follow for two different types, if there is any. Where
  /// both have one it takes that of the younger variable, which cannot be in
  /// the other's chain; so a variable that the chains share is never passed.
  std::optional<Promotion> promote(TypeId sub, TypeId super) const;

private:
  struct Entered {
    TypeId quantifier;
    uint32_t scope;
  };
  TypeId quantifierOf(TypeId index) const;
  bool hasBound(TypeId type, BoundKind kind) const;
  TypeId boundOf(TypeId variable) const;
  bool isYounger(TypeId left, TypeId right) const;

  TypeStore &types;
  std::vector<Entered> entered;
  /// By the enclosing scope and the bound, for each BoundKind.
  PairTable<uint32_t> scopes[2];
};

} // namespace subsume::iso
