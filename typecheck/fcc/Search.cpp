#include "typecheck/fcc/Search.h"

#include "support/DeepStack.h"
#include "typecheck/fcc/Reach.h"

namespace subsume::fcc {

Search::Search(Context &context, std::optional<uint64_t> budget)
    : context(context), types(context.types), forms(context.forms),
      fuel(types, budget) {}

const Proof *Search::fairly(const std::function<const Proof *()> &ask) {
  try {
    return ask();
  } catch (const OutOfFuel &) {
    fuel.refill();
  }
  for (horizon = 2;; horizon += 1 + horizon / 4) {
    assumptions = {};
    failures.clear();
    depth = cutOffs = 0;
    const Proof *proof = ask();
    if (cutOffs == 0 || refutes() == !proof)
      return proof;
  }
}

const Proof *Search::go(TypeId sub, TypeId super, Mode mode) {
  checkStackDepth();
  fuel.spend();
  if (forms.identical(sub, super))
    return conclude(Rule::Refl, sub, super);
  if (const Proof *proof = axiom(sub, super))
    return proof;
  if (const Proof *proof = recall(sub, super, mode))
    return proof;
  if (auto known = failures.find({sub, super, context, mode});
      known != failures.end() && isRecalled(known->second.leastDepth)) {
    failure = known->second.failure;
    return nullptr;
  }
  if (depth == horizon)
    return cutOff(sub, super);
  uint64_t earlierCutOffs = cutOffs;
  size_t earlierSuccesses = assumptions.successCount();
  if (mode == Mode::Chain)
    assumptions.set(forms.plain(sub), forms.plain(super), mode,
                    {.isOpen = true});
  ++depth;
  const Proof *proof = attempt(sub, super, mode);
  --depth;
  remember(sub, super, mode, proof, earlierSuccesses,
           cutOffs == earlierCutOffs ? 0 : depth);
  return proof;
}

bool Search::isRecalled(uint32_t leastDepth) {
  if (depth < leastDepth)
    return false;
  cutOffs += leastDepth > 0 ? 1 : 0;
  return true;
}

const Proof *Search::cutOff(TypeId sub, TypeId super) {
  ++cutOffs;
  if (refutes())
    return conclude(Rule::Wild, sub, super);
  failure = arena.make(Failure{sub, super});
  return nullptr;
}

const Proof *Search::recall(TypeId sub, TypeId super, Mode mode) {
  Assumptions::Entry *entry =
      assumptions.find(forms.plain(sub), forms.plain(super), mode, context);
  if (!entry)
    return nullptr;
  if (!entry->isOpen)
    return isRecalled(entry->leastDepth) ? entry->proof : nullptr;
  if (!entry->assumption)
    entry->assumption = conclude(Proof{Rule::Assume, sub, super});
  return entry->assumption;
}

void Search::remember(TypeId sub, TypeId super, Mode mode, const Proof *proof,
                      size_t earlierSuccesses, uint32_t leastDepth) {
  TypeId plainSub = forms.plain(sub), plainSuper = forms.plain(super);
  Assumptions::Entry *entry =
      assumptions.find(plainSub, plainSuper, mode, context);
  if (entry && entry->assumption) {
    if (proof)
      entry->assumption->premises = arena.copy(ProofList(&proof, 1));
    else
      assumptions.cutBack(earlierSuccesses);
  }
  assumptions.set(plainSub, plainSuper, mode,
                  {.proof = proof,
                   .contextSize = static_cast<uint32_t>(context.size()),
                   .contextVersion = context.version(),
                   .leastDepth = leastDepth});
  if (!proof)
    failures.insert_or_assign(Question(sub, super, context, mode),
                              Failed{failure, leastDepth});
}

const Proof *Search::attempt(TypeId sub, TypeId super, Mode mode) {
  Goal goal{forms.unfoldRegular(sub), forms.unfoldRegular(super), mode};
  const Proof *proof = immediate(goal);
  if (!proof)
    proof = applyRules(goal);
  if (!proof) {
    blame(goal, Failure::Reason::Heads, nullptr);
    failure = goal.failure;
    return nullptr;
  }
  if (goal.sub == sub && goal.super == super)
    return proof;
  return conclude(Rule::Unfold, sub, super, {proof});
}

const Proof *Search::immediate(const Goal &goal) {
  if (forms.identical(goal.sub, goal.super))
    return conclude(Rule::Refl, goal.sub, goal.super);
  if (goal.super == topType)
    return conclude(Rule::Top, goal.sub, goal.super);
  if (goal.sub == botType)
    return conclude(Rule::Bot, goal.sub, goal.super);
  if (goal.sub == intType && goal.super == realType)
    return conclude(Rule::Num, goal.sub, goal.super);
  return nullptr;
}

/// Gen, for a block that is coherent.
const Proof *Search::generalize(Goal &goal) {
  Opening opening(context, goal.super);
  const Proof *body =
      go(goal.sub, forms.bodyAt(goal.super, opening.variables), goal.mode);
  if (!body)
    return blamePremise(goal, into(opening));
  return conclude(Rule::Gen, goal.sub, goal.super, {body}, opening);
}

/// Arrow, Tuple, Record and Variant.
const Proof *Search::structural(Goal &goal) {
  std::vector<Premise> premises;
  if (!structuralPremises(types, goal.sub, goal.super, premises))
    return nullptr;
  fuel.work(premises.size());
  std::vector<const Proof *> proofs;
  for (const Premise &premise : premises) {
    proofs.push_back(go(premise.sub, premise.super, Mode::Chain));
    if (!proofs.back())
      return blamePremise(goal, premise.step);
  }
  return conclude({Rule::Structural, goal.sub, goal.super, 0, proofs});
}

/// Unroll.
const Proof *Search::unroll(Goal &goal) {
  bool onLeft = forms.isIndexed(goal.sub);
  if (onLeft == forms.isIndexed(goal.super))
    return nullptr;
  const Proof *proof = onLeft
                           ? go(types.unfold(goal.sub), goal.super, goal.mode)
                           : go(goal.sub, types.unfold(goal.super), goal.mode);
  if (!proof)
    return blamePremise(goal);
  return conclude(Rule::Unroll, goal.sub, goal.super, {proof});
}

/// Hyp.
const Proof *Search::hypothesis(const Goal &goal, Reach &reach) {
  for (size_t i = 1; reach.has(i); ++i)
    if (const Proof *last = go(reach[i], goal.super, Mode::Link)) {
      std::vector<const Proof *> steps = reach.pathTo(i);
      steps.push_back(last);
      return conclude({Rule::Hyp, goal.sub, goal.super, 0, steps});
    }
  return nullptr;
}

Proof *Search::conclude(Proof proof) {
  proof.premises = arena.copy(proof.premises);
  proof.types = arena.copy(proof.types);
  proof.evidence = arena.copy(proof.evidence);
  return arena.make(proof);
}

const Proof *Search::conclude(Rule rule, TypeId sub, TypeId super,
                              std::initializer_list<const Proof *> premises) {
  return conclude({rule, sub, super, 0, premises});
}

const Proof *Search::conclude(Rule rule, TypeId sub, TypeId super,
                              std::initializer_list<const Proof *> premises,
                              const Opening &opening) {
  return conclude(
      {rule, sub, super, 0, premises, opening.variables, opening.evidence});
}

const Proof *Search::given(EvidenceId evidence, TypeId proposition) {
  return establish(proposition, {.rule = Rule::Given,
                                 .index = static_cast<uint32_t>(evidence)});
}

const Proof *Search::establish(TypeId proposition, Proof proof) {
  std::tie(proof.sub, proof.super) = forms.sidesOf(proposition);
  return conclude(proof);
}

const Proof *Search::blame(Goal &goal, Failure::Reason reason,
                           const Failure *cause, TypeList subjects,
                           std::optional<Step> step) {
  if (!goal.failure)
    goal.failure = arena.make(Failure{goal.sub, goal.super, reason, step, cause,
                                      arena.copy(subjects)});
  return nullptr;
}

} // namespace subsume::fcc
