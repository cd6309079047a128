// `may`, the search that errs the other way: where it fails, the paper's rules
// derive no coercion. It puts the wildcard `?`, which fits everything, for the
// variables that `find` has to guess.
#pragma once

#include "typecheck/fcc/Search.h"

namespace subsume::fcc {

/// Its proofs only say that it did not fail.
class Refuter final : public Search {
public:
  using Search::Search;

private:
  class Witnesses;

  // May.cpp
  bool refutes() const override { return true; }
  const Proof *axiom(TypeId sub, TypeId super) override;
  const Proof *applyRules(Goal &goal) override;
  std::optional<TypeId> edgeOf(TypeId proposition) override;
  const Proof *right(Goal &goal);
  const Proof *left(Goal &goal);
  const Proof *pi(Goal &goal);

  /// `type[?]`, for a type under the variables of `binder`.
  TypeId blurred(TypeId type, TypeId binder);
  /// The same for the whole prefix of `forall`s.
  TypeId withoutPrefix(TypeId type);
  /// The same for all the `each`es of a proposition.
  TypeId conclusionOf(TypeId proposition);
  /// Whether a variable of the blocks at the top of the goal's left side must
  /// be above some type and below another that is not above the first.
  bool clashes(Goal &goal, TypeId super);

  // Meets.cpp
  std::optional<TypeId> meetOfReached(TypeList reached) override;
  TypeId meetOf(TypeList parts);
  const Proof *fromMeet(const Goal &goal);
  bool canBeAssembled(TypeId type) const;
  bool assemblesPi(TypeList alike, TypeId super);
  bool assemblesFormer(TypeList alike, TypeId super);

  /// How many hypotheses, from the oldest, have had their `some` opened.
  size_t witnessed = 0;
};

} // namespace subsume::fcc
