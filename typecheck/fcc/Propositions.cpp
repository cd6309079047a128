// Proving propositions (Fig. 7) and solving blocks (§2, coherence).
#include "support/DeepStack.h"
#include "typecheck/fcc/Find.h"
#include "typecheck/fcc/Guess.h"

namespace subsume::fcc {

const Proof *Finder::prove(TypeId proposition) {
  checkStackDepth();
  if (types.is(proposition, TypeKind::Below))
    return proveCoercion(forms.left(proposition), forms.right(proposition));
  if (types.is(proposition, TypeKind::Some))
    return solve(proposition);
  // PropForIntro
  Opening opening(context, proposition);
  const Proof *body = prove(forms.bodyAt(proposition, opening.variables));
  if (!body)
    return nullptr;
  return conclude(Rule::EachIntro, proposition, proposition, {body}, opening);
}

const Proof *Finder::proveCoercion(TypeId sub, TypeId super) {
  Question question(sub, super, context);
  if (auto known = proved.find(question); known != proved.end()) {
    fuel.spend();
    return known->second;
  }
  Assumptions outer = std::exchange(assumptions, {});
  const Proof *proof = go(sub, super, Mode::Chain);
  assumptions = std::move(outer);
  if (proof)
    proved.emplace(question, proof);
  return proof;
}

const Proof *Finder::solve(TypeId binder) {
  TypeId block = types.blockOf(binder);
  if (types.propositions(block).empty())
    return solution(binder, std::vector(types.arity(block), topType), {});
  if (!types.witnesses(block).empty())
    return solveAt(binder, types.witnesses(block));
  if (std::optional<Hypothesis> some = context.solutionOf(block))
    return solveByHypothesis(binder, *some);
  Guess guess(*this);
  guess.addBlock(binder);
  const Failure *first = nullptr;
  while (guess.advance()) {
    if (const Proof *solved = solveAt(binder, guess.choice()))
      return solved;
    if (!first)
      first = arena.make(Failure{binder, binder, Failure::Reason::NoInstance,
                                 std::nullopt, failure,
                                 arena.copy(guess.choice())});
  }
  failure = first;
  return nullptr;
}

const Proof *Finder::solveAt(TypeId binder, TypeList witnesses) {
  std::vector<const Proof *> proofs;
  for (TypeId general : forms.propositionsOf(binder)) {
    TypeId proposition = types.instantiate(general, witnesses);
    proofs.push_back(prove(proposition));
    if (proofs.back())
      continue;
    bool isCoercion = types.is(proposition, TypeKind::Below);
    failure = arena.make(Failure{binder, binder, Failure::Reason::Unproved,
                                 std::nullopt, isCoercion ? failure : nullptr,
                                 arena.copy(TypeList(&proposition, 1))});
    return nullptr;
  }
  return solution(binder, witnesses, proofs);
}

/// PropExi. The witnesses have no names, so fresh variables stand for them.
const Proof *Finder::solveByHypothesis(TypeId binder, const Hypothesis &some) {
  std::vector<TypeId> witnesses = forms.freshVariablesFor(binder);
  const Proof *whole = given(some.evidence, some.proposition);
  std::vector<const Proof *> proofs;
  for (TypeId general : forms.propositionsOf(binder))
    proofs.push_back(establish(types.instantiate(general, witnesses),
                               {.rule = Rule::SomeElim,
                                .index = static_cast<uint32_t>(proofs.size()),
                                .premises = {&whole, 1},
                                .types = witnesses}));
  return solution(binder, witnesses, proofs);
}

/// PropForElim, for each block of the hypothesis in turn.
const Proof *Finder::instantiateScheme(const Hypothesis &scheme,
                                       TypeList arguments) {
  TypeId proposition = scheme.proposition;
  const Proof *proof = given(scheme.evidence, proposition);
  while (!arguments.empty()) {
    TypeList own = arguments.first(forms.arityOf(proposition));
    arguments = arguments.subspan(own.size());
    const Proof *solved = solveAt(proposition, own);
    if (!solved)
      return nullptr;
    proposition = forms.bodyAt(proposition, own);
    std::vector premises{proof, solved};
    proof =
        establish(proposition, {.rule = Rule::EachElim, .premises = premises});
  }
  return proof;
}

const Proof *Finder::solution(TypeId binder, TypeList witnesses,
                              ProofList proofs) {
  return establish(
      forms.some(types.blockOf(binder)),
      {.rule = Rule::Solve, .premises = proofs, .types = witnesses});
}

} // namespace subsume::fcc
