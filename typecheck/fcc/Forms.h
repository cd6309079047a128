// What the rules of fcc ask of a type alone, with no hypothesis: identity up to
// `by` clauses, unfolding, the head, and the encoding of packages (§3.2, §6.2).
#pragma once

#include "ir/core/Types.h"

#include <unordered_set>

namespace subsume::fcc {

class Forms {
public:
  explicit Forms(TypeStore &types);

  TypeStore &types;
  /// `?`, a type that is not known. As a head it is the joker.
  const TypeId wildcard;
  /// The head of a recursive type that never reaches a guard.
  const TypeId circular;

  /// `type` without its `by` clauses.
  TypeId plain(TypeId type) {
    return types[type].hasWitness ? withoutWitnesses(type) : type;
  }
  /// S ≡ T. It unfolds nothing.
  bool identical(TypeId left, TypeId right) {
    return left == right || plain(left) == plain(right);
  }

  bool isForall(TypeId type) const {
    return types.is(type, TypeKind::BlockForall);
  }
  bool isIndexed(TypeId type) const {
    return types.is(type, TypeKind::Named) &&
           types.recursiveNameOf(type).isIndexed;
  }
  /// Unfolds the `mu`s and regular names at the head.
  TypeId unfoldRegular(TypeId type);
  /// Unfolds the indexed names there too.
  TypeId unfoldFully(TypeId type);
  /// What stands below the `forall`s, `mu`s and names at the top of `type`: a
  /// former, an atom, a loose index, `wildcard` for the variable of one of
  /// those `forall`s, or `circular`. Only the kind of a former is meaningful.
  TypeId head(TypeId type);
  /// Whether no block and no indexed name can be reached from `type`.
  bool isQuantifierFree(TypeId type);
  /// Whether a `forall` with a proposition occurs in `type`.
  bool hasBlockToSolve(TypeId type);

  TypeId below(TypeId sub, TypeId super);
  TypeId left(TypeId below) const { return types.operands(below)[0]; }
  TypeId right(TypeId below) const { return types.operands(below)[1]; }
  /// The two sides of `S <: T`. Any other proposition stands for both.
  std::pair<TypeId, TypeId> sidesOf(TypeId proposition) const {
    if (!types.is(proposition, TypeKind::Below))
      return {proposition, proposition};
    return {left(proposition), right(proposition)};
  }
  TypeId some(TypeId block) { return types.make(TypeKind::Some, {&block, 1}); }
  /// A BlockForall, Pi or Each, whose variables are called `names`.
  TypeId bind(TypeKind kind, TypeId block, TypeId body,
              std::span<const Symbol> names);
  /// A `binder` with another body.
  TypeId rebind(TypeId binder, TypeId body);
  uint32_t arityOf(TypeId binder) const {
    return types.arity(types.blockOf(binder));
  }
  TypeList propositionsOf(TypeId binder) const {
    return types.propositions(types.blockOf(binder));
  }
  TypeId bodyAt(TypeId binder, TypeList arguments) {
    return types.instantiate(types.body(binder), arguments);
  }
  /// The name that the variable at `position` of a binder was written with.
  Symbol variableName(TypeId binder, uint32_t position) const;
  /// A new opaque variable for each variable of a binder.
  std::vector<TypeId> freshVariablesFor(TypeId binder);

  /// `exists K. T` for a BlockForall, and `sigma K. T` for a Pi. The block and
  /// the contents stand under one variable more, the result `r`.
  TypeId package(TypeKind kind, TypeId block, TypeId contents,
                 std::span<const Symbol> names);
  bool isPackage(TypeId type);
  /// `forall K. T -> result` or `pi K. T -> result`: what a package takes.
  TypeId continuationOf(TypeId package, TypeId result) {
    return types.param(bodyAt(package, {&result, 1}));
  }

private:
  TypeId withoutWitnesses(TypeId type);
  TypeId headBelow(TypeId type);
  bool reachesQuantifier(TypeId type, std::unordered_set<TypeId> &visited);

  std::unordered_map<TypeId, TypeId> plainForms, heads;
  std::unordered_map<TypeId, bool> quantifierFree, blocksToSolve;
};

} // namespace subsume::fcc
