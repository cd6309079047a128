// `find`, `prove` and `solve`: the search that defines which programs are
// accepted. All that it finds, the paper's rules derive (Figs. 6 to 8).
#pragma once

#include "typecheck/fcc/Search.h"

namespace subsume::fcc {

class Finder final : public Search {
public:
  using Search::Search;

  /// From now on Gen solves its block, as if Context::hasEscapedBlock.
  void distrustBlocks() { distrustsBlocks = true; }
  /// A Hyp from `type` to the first other type that it reaches and that,
  /// unfolded, is accepted.
  const Proof *reachFirst(TypeId type,
                          const std::function<bool(TypeId)> &accepts);

  // Propositions.cpp. Each gives null if it fails.

  /// It uses no assumption, since the kinding judgment has none (Fig. 6).
  const Proof *prove(TypeId proposition);
  /// A Solve of the block of a binder, or of a `some`.
  const Proof *solve(TypeId binder);
  /// The same, with these witnesses. If it fails, lastFailure() is Unproved.
  const Proof *solveAt(TypeId binder, TypeList witnesses);

private:
  // Find.cpp
  bool refutes() const override { return false; }
  std::optional<TypeId> meetOfReached(TypeList) override { return {}; }
  const Proof *axiom(TypeId sub, TypeId super) override;
  const Proof *applyRules(Goal &goal) override;
  std::optional<TypeId> edgeOf(TypeId proposition) override;
  const Proof *index(Goal &goal);
  bool isCoherent(Goal &goal);
  const Proof *same(Goal &goal);
  const Proof *eliminateForall(Goal &goal);
  const Proof *drop(Goal &goal);
  const Proof *instantiate(Goal &goal);
  const Proof *distribute(Goal &goal);
  const Proof *moveInward(TypeId type);
  const Proof *pi(Goal &goal);
  const Proof *useHypotheses(const Goal &goal);
  const Proof *each(const Goal &goal, TypeId start, const Hypothesis &scheme);

  /// The two premises of Same, Pi and Inst.
  struct Instance {
    const Proof *body = nullptr, *solution = nullptr;
    explicit operator bool() const { return solution; }
  };
  Instance instanceAt(TypeId binder, TypeList arguments, TypeId super,
                      Mode mode);
  Instance guessInstance(Goal &goal, TypeId super, Mode mode);

  // Propositions.cpp
  const Proof *proveCoercion(TypeId sub, TypeId super);
  const Proof *solveByHypothesis(TypeId binder, const Hypothesis &some);
  const Proof *instantiateScheme(const Hypothesis &scheme, TypeList arguments);
  const Proof *solution(TypeId binder, TypeList witnesses, ProofList proofs);

  /// Coercions that were proved with no assumption.
  Answers<const Proof *> proved;
  bool distrustsBlocks = false;
};

} // namespace subsume::fcc
