// The rules of `find` for quantifiers, indexed names and `each`, in the order
// in which they are tried.
#include "typecheck/fcc/Find.h"

#include "support/DeepStack.h"
#include "typecheck/fcc/Guess.h"
#include "typecheck/fcc/Reach.h"

namespace subsume::fcc {
namespace {

bool isDistributive(TypeKind kind) {
  return kind == TypeKind::Arrow || kind == TypeKind::Tuple ||
         kind == TypeKind::Record || kind == TypeKind::Variant;
}

/// C(forall K. S1, ..), for the `forall K. C(S1, ..)` that `whole` is.
TypeId distributed(Forms &forms, TypeId whole, TypeId former) {
  TypeStore &types = forms.types;
  std::vector<TypeId> parts;
  for (TypeId part : types.operands(former))
    parts.push_back(types.is(part, TypeKind::Member)
                        ? distributed(forms, whole, part)
                        : forms.rebind(whole, part));
  return types.rebuild(former, parts);
}

} // namespace

/// Lemma.
const Proof *Finder::axiom(TypeId sub, TypeId super) {
  std::optional<CoercionId> lemma = context.lemma(sub, super);
  if (!lemma)
    return nullptr;
  return conclude({Rule::Lemma, sub, super, static_cast<uint32_t>(*lemma)});
}

const Proof *Finder::applyRules(Goal &goal) {
  const Proof *proof = nullptr;
  if (forms.isIndexed(goal.sub) && forms.isIndexed(goal.super)) {
    proof = index(goal);
  } else if (forms.isForall(goal.super)) {
    if (isCoherent(goal)) {
      proof = same(goal);
      if (!proof)
        proof = generalize(goal);
    }
  } else if (forms.isForall(goal.sub)) {
    proof = eliminateForall(goal);
  } else if (types.is(goal.sub, TypeKind::Pi)) {
    proof = pi(goal);
  } else {
    proof = structural(goal);
  }
  if (!proof)
    proof = unroll(goal);
  if (!proof && goal.mode == Mode::Chain && context.size() > 0)
    proof = useHypotheses(goal);
  return proof;
}

std::optional<TypeId> Finder::edgeOf(TypeId proposition) {
  if (!types.is(proposition, TypeKind::Below))
    return std::nullopt;
  return proposition;
}

/// Index.
const Proof *Finder::index(Goal &goal) {
  if (types.payload(goal.sub) != types.payload(goal.super))
    return nullptr;
  TypeList ours = types.operands(goal.sub), theirs = types.operands(goal.super);
  std::vector<const Proof *> proofs;
  for (uint32_t i = 0; i < ours.size(); ++i) {
    const Proof *forward = proveCoercion(ours[i], theirs[i]);
    const Proof *back = forward ? proveCoercion(theirs[i], ours[i]) : nullptr;
    if (!back)
      return blamePremise(goal, Step{Step::Kind::Argument,
                                     types.recursiveNameOf(goal.sub).name, i});
    proofs.insert(proofs.end(), {forward, back});
  }
  return conclude({Rule::Index, goal.sub, goal.super, 0, proofs});
}

Finder::Instance Finder::instanceAt(TypeId binder, TypeList arguments,
                                    TypeId super, Mode mode) {
  const Proof *body = go(forms.bodyAt(binder, arguments), super, mode);
  return {body, body ? solveAt(binder, arguments) : nullptr};
}

/// An instance of the left side of `goal` that is below `super`.
Finder::Instance Finder::guessInstance(Goal &goal, TypeId super, Mode mode) {
  Guess guess(*this);
  guess.match(forms.bodyAt(goal.sub, guess.addBlock(goal.sub)), super);
  while (guess.advance()) {
    if (Instance found = instanceAt(goal.sub, guess.choice(), super, mode))
      return found;
    blame(goal, Failure::Reason::NoInstance, failure, guess.choice());
  }
  return {};
}

/// The first premise of CoerGen, for the block of the right side.
bool Finder::isCoherent(Goal &goal) {
  if (!context.hasEscapedBlock && !distrustsBlocks)
    return true;
  // A witness may have needed hypotheses that a guess does not.
  TypeId plain = forms.plain(goal.super);
  if (solve(goal.super) || (plain != goal.super && solve(plain)))
    return true;
  blame(goal, Failure::Reason::Unproved, nullptr,
        std::vector{forms.some(types.blockOf(goal.super))});
  return false;
}

/// Same.
const Proof *Finder::same(Goal &goal) {
  if (!forms.isForall(goal.sub) ||
      forms.arityOf(goal.sub) != forms.arityOf(goal.super))
    return nullptr;
  Opening opening(context, goal.super);
  Instance found =
      instanceAt(goal.sub, opening.variables,
                 forms.bodyAt(goal.super, opening.variables), goal.mode);
  if (!found)
    return blamePremise(goal, into(opening));
  return conclude(Rule::Same, goal.sub, goal.super,
                  {found.body, found.solution}, opening);
}

const Proof *Finder::eliminateForall(Goal &goal) {
  if (types.isClosed(forms.plain(types.body(goal.sub))))
    return drop(goal);
  const Proof *proof = instantiate(goal);
  return proof ? proof : distribute(goal);
}

/// Drop.
const Proof *Finder::drop(Goal &goal) {
  const Proof *solved = solve(goal.sub);
  if (!solved)
    return blame(goal, Failure::Reason::Unproved, nullptr,
                 std::vector{forms.some(types.blockOf(goal.sub))});
  const Proof *body =
      go(forms.bodyAt(goal.sub, solved->types), goal.super, Mode::Link);
  if (!body)
    return blamePremise(goal);
  return conclude(Rule::Drop, goal.sub, goal.super, {body, solved});
}

/// Inst.
const Proof *Finder::instantiate(Goal &goal) {
  Instance found = guessInstance(goal, goal.super, Mode::Link);
  if (!found)
    return nullptr;
  return conclude(Rule::Inst, goal.sub, goal.super,
                  {found.body, found.solution});
}

/// Dist.
const Proof *Finder::distribute(Goal &goal) {
  TypeKind former = types.kind(goal.super);
  if (!isDistributive(former) || !types.is(forms.head(goal.sub), former))
    return nullptr;
  const Proof *moved = moveInward(goal.sub);
  const Proof *rest =
      moved ? go(moved->super, goal.super, Mode::Link) : nullptr;
  if (!rest)
    return nullptr;
  return conclude(Rule::Dist, goal.sub, goal.super, {moved, rest});
}

/// Takes `forall Ks. C(S1, ..)` to `C(forall Ks. S1, ..)`, the innermost block
/// first.
const Proof *Finder::moveInward(TypeId type) {
  checkStackDepth();
  if (forms.isIndexed(type))
    return nullptr;
  if (types.isRecursive(type)) {
    const Proof *moved = moveInward(forms.unfoldRegular(type));
    return moved ? conclude(Rule::Unfold, type, moved->super, {moved})
                 : nullptr;
  }
  if (!forms.isForall(type))
    return conclude(Rule::Refl, type, type);
  const Proof *solved = solve(type);
  if (!solved)
    return nullptr;
  Opening opening(context, type);
  const Proof *inner = moveInward(forms.bodyAt(type, opening.variables));
  if (!inner)
    return nullptr;
  TypeId former = types.abstract(inner->super, opening.variables);
  TypeId whole = forms.rebind(type, former);
  fuel.work(types.operands(former).size());
  const Proof *step = conclude(Rule::Distribute, whole,
                               distributed(forms, whole, former), {solved});
  if (inner->rule == Rule::Refl)
    return step;
  std::vector<const Proof *> own;
  for (size_t i = 0; i < opening.evidence.size(); ++i)
    own.push_back(given(opening.evidence[i], opening.propositions[i]));
  const Proof *underneath =
      conclude(Rule::Same, type, whole,
               {inner, solution(type, opening.variables, own)}, opening);
  return conclude(Rule::Dist, type, step->super, {underneath, step});
}

/// Pi.
const Proof *Finder::pi(Goal &goal) {
  if (!types.is(goal.super, TypeKind::Pi))
    return nullptr;
  Opening opening(context, goal.super);
  TypeId body = forms.bodyAt(goal.super, opening.variables);
  Instance found;
  if (forms.arityOf(goal.sub) == opening.variables.size()) {
    found = instanceAt(goal.sub, opening.variables, body, Mode::Chain);
    if (!found)
      blamePremise(goal, into(opening));
  }
  if (!found)
    found = guessInstance(goal, body, Mode::Chain);
  if (!found)
    return nullptr;
  return conclude(Rule::Pi, goal.sub, goal.super, {found.body, found.solution},
                  opening);
}

/// Hyp, and then Each.
const Proof *Finder::useHypotheses(const Goal &goal) {
  Reach reach(*this, goal.sub, goal.super);
  if (const Proof *proof = hypothesis(goal, reach))
    return proof;
  size_t schemeCount = context.schemes().size();
  for (size_t i = 0; schemeCount > 0 && reach.has(i); ++i)
    for (size_t k = 0; k < schemeCount; ++k) {
      fuel.work(1);
      Hypothesis scheme = context[context.schemes()[k]];
      if (!reach.isRelevant(scheme))
        continue;
      if (const Proof *rest = each(goal, reach[i], scheme)) {
        std::vector<const Proof *> steps = reach.pathTo(i);
        steps.insert(steps.end(), rest->premises.begin(), rest->premises.end());
        return conclude({Rule::Each, goal.sub, goal.super, 0, steps});
      }
    }
  return nullptr;
}

const Proof *Finder::reachFirst(TypeId type,
                                const std::function<bool(TypeId)> &accepts) {
  Reach reach(*this, type, std::nullopt);
  for (size_t i = 1; reach.has(i); ++i)
    if (accepts(forms.unfoldFully(reach[i])))
      return conclude({Rule::Hyp, type, reach[i], 0, reach.pathTo(i)});
  return nullptr;
}

/// Each, from `start` on, with one hypothesis.
const Proof *Finder::each(const Goal &goal, TypeId start,
                          const Hypothesis &scheme) {
  Guess guess(*this);
  TypeId pattern = scheme.proposition, conclusion = scheme.proposition;
  while (types.is(pattern, TypeKind::Each)) {
    pattern = forms.bodyAt(pattern, guess.addBlock(pattern));
    conclusion = types.body(conclusion);
  }
  guess.match(forms.left(pattern), start);
  guess.match(forms.right(pattern), goal.super);
  while (guess.advance()) {
    TypeId instance = types.instantiate(conclusion, guess.choice());
    const Proof *before = go(start, forms.left(instance), Mode::Link);
    const Proof *after =
        before ? go(forms.right(instance), goal.super, Mode::Link) : nullptr;
    if (!after)
      continue;
    if (const Proof *use = instantiateScheme(scheme, guess.choice()))
      return conclude(Rule::Each, start, goal.super, {before, use, after});
  }
  return nullptr;
}

} // namespace subsume::fcc
