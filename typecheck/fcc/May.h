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
  const Proof *axiom(TypeId sub, TypeId super) override;
  const Proof *applyRules(Goal &goal) override;
  std::optional<TypeId> edgeOf(TypeId proposition) override;
  const Proof *left(Goal &goal);
  const Proof *pi(Goal &goal);

  /// `type[?]`, for a type under the variables of `binder`.
  TypeId blurred(TypeId type, TypeId binder);
  /// The same for the whole prefix of `forall`s. It tells whether they have a
  /// proposition.
  std::pair<TypeId, bool> withoutPrefix(TypeId type);
  /// Whether a variable of the blocks at the top of the goal's left side must
  /// be above some type and below another that is not above the first.
  bool clashes(Goal &goal, TypeId super);
};

} // namespace subsume::fcc
