// Random types, hypotheses and coercion terms of fcc, and the two searches
// without the checker around them.
#pragma once

#include "tests/generators/RandomTypes.h"
#include "typecheck/fcc/Context.h"
#include "typecheck/shared/Answer.h"

namespace subsume::fcc {

class Samples {
public:
  /// With `variableCount` free variables among the leaves.
  Samples(const Formers &formers, uint64_t seed, unsigned variableCount = 0);

  TypeStore types;
  CoercionStore coercions;
  Context context;
  Forms &forms;
  std::vector<TypeId> variables;
  RandomTypes random;

  /// Well-formed types, each made from the one before by a few changes. Their
  /// bounded quantifiers have become blocks.
  std::vector<TypeId> relatives(size_t count, unsigned size);
  TypeId type(unsigned size) { return relatives(1, size)[0]; }
  /// Assumes a bound of a variable, or now and then any `L <: R`. If types have
  /// quantifiers, that may stand under an `each`.
  void assumeSomething();

  struct Written {
    std::string text;
    TypeId source, target;
  };
  /// A well-typed coercion term that starts at `source`.
  Written coercionFrom(TypeId source, unsigned depth);
  /// Types at which the block of a `forall` or a `pi` holds, if some are found.
  std::optional<std::vector<TypeId>> instanceOf(TypeId binder);

  /// Unknown is for lack of fuel.
  Answer find(TypeId sub, TypeId super);
  Answer may(TypeId sub, TypeId super);

  /// In full and in parentheses, for a program.
  std::string text(TypeId type) const;
  /// A list of types in square brackets.
  std::string bracketed(TypeList list) const;
  /// A name that no other call gives.
  Symbol newName();

private:
  /// Nothing if the variable of a `mu` is in a bound.
  std::optional<TypeId> withBlocks(TypeId type, bool usesPi);
  Written coercionInto(TypeId target, unsigned depth);
  Written stepFrom(TypeId source, unsigned depth);
  Written instantiation(TypeId source);
  Written primitive(std::string_view name, TypeId operand, TypeId source,
                    TypeId target) const;
  /// A binder of one variable, which stands for some of the `Int`s of `body`.
  TypeId generalized(TypeKind kind, TypeId body, TypeList propositions = {});
  TypeId replaced(TypeId type, TypeId leaf, TypeId replacement);

  bool hasQuantifiers;
  unsigned nameCount = 0;
};

/// All the formers that `equi` has, and perhaps quantifiers.
Formers formersOfFcc(bool hasQuantifiers);

} // namespace subsume::fcc
