#include "typecheck/fcc/May.h"

#include "support/DeepStack.h"
#include "support/Restore.h"
#include "typecheck/fcc/Reach.h"

namespace subsume::fcc {
namespace {

/// The bounds that every instance of some blocks has to respect.
class Bounds {
public:
  struct Variable {
    TypeId type;
    std::vector<TypeId> lower, upper;
  };

  Bounds(Forms &forms, Fuel &fuel)
      : forms(forms), types(forms.types), fuel(fuel) {}

  /// Takes up the block of a binder, and gives the binder's body.
  TypeId open(TypeId binder) {
    std::vector<TypeId> fresh = forms.freshVariablesFor(binder);
    for (TypeId variable : fresh) {
      positionOf[variable] = variables.size();
      variables.push_back({variable});
    }
    for (TypeId general : forms.propositionsOf(binder)) {
      if (!types.is(general, TypeKind::Below))
        continue;
      TypeId proposition = types.instantiate(general, fresh);
      TypeId left = forms.left(proposition), right = forms.right(proposition);
      if (positionOf.contains(left) && !hasVariable(right))
        variables[positionOf[left]].upper.push_back(right);
      if (positionOf.contains(right) && !hasVariable(left))
        variables[positionOf[right]].lower.push_back(left);
    }
    return forms.bodyAt(binder, fresh);
  }

  /// Takes `pattern <: type` apart, or `type <: pattern` if not `isBelow`.
  /// Outside a domain it stops at tuples, records and variants, since Dist
  /// instantiates each of their components on its own.
  void gather(TypeId pattern, TypeId type, bool isBelow, bool inDomain) {
    checkStackDepth();
    fuel.work(1);
    if (!hasVariable(pattern) || !isNew(pattern, type, isBelow, inDomain))
      return;
    TypeKind kind = types.kind(pattern);
    if (kind == TypeKind::Variable) {
      Variable &variable = variables[positionOf[pattern]];
      (isBelow ? variable.upper : variable.lower).push_back(type);
    } else if (kind != types.kind(type)) {
      return;
    } else if (kind == TypeKind::Arrow) {
      gather(types.param(pattern), types.param(type), !isBelow, true);
      gather(types.result(pattern), types.result(type), isBelow, inDomain);
    } else if (inDomain && kind == TypeKind::Tuple) {
      gatherComponents(pattern, type, isBelow);
    } else if (inDomain &&
               (kind == TypeKind::Record || kind == TypeKind::Variant)) {
      for (TypeId member : types.operands(pattern))
        if (auto other = types.findMember(type, types.label(member)))
          gatherComponents(member, *other, isBelow);
    }
  }

  std::vector<Variable> variables;

private:
  /// The variables are newer than all others.
  bool hasVariable(TypeId type) const {
    return types[type].level >= types[variables[0].type].level;
  }
  bool isNew(TypeId pattern, TypeId type, bool isBelow, bool inDomain) {
    uint8_t way = 1 << (2 * isBelow + inDomain);
    uint8_t &ways = *gathered.insert(pattern, type, 0).first;
    return !(std::exchange(ways, ways | way) & way);
  }
  void gatherComponents(TypeId pattern, TypeId type, bool isBelow) {
    TypeList ours = types.operands(pattern), theirs = types.operands(type);
    if (ours.size() == theirs.size())
      for (size_t i = 0; i < ours.size(); ++i)
        gather(ours[i], theirs[i], isBelow, true);
  }

  Forms &forms;
  TypeStore &types;
  Fuel &fuel;
  std::unordered_map<TypeId, size_t> positionOf;
  PairTable<uint8_t> gathered;
};

} // namespace

/// While it lasts, the block of each hypothesis `some (K)` is open. No rule
/// opens one by itself, but it lets CoerGen bind `K`, and CoerArr or CoerPi can
/// then use the propositions of `K` for a goal that does not mention it.
///
/// Under an `each`, one variable stands for the witnesses of all the instances.
/// That can only relate more types.
class Refuter::Witnesses : LocalHypotheses {
public:
  explicit Witnesses(Refuter &refuter)
      : LocalHypotheses(refuter.context), earlier(refuter.witnessed) {
    for (size_t &next = refuter.witnessed; next < context.size(); ++next) {
      refuter.fuel.work(1);
      if (context[next].relates)
        continue;
      TypeId some = refuter.conclusionOf(context[next].proposition);
      std::vector<TypeId> variables = context.forms.freshVariablesFor(some);
      for (TypeId general : context.forms.propositionsOf(some))
        context.assume(
            {Symbol("h"), context.types.instantiate(general, variables)});
    }
  }

private:
  Restore<size_t> earlier;
};

/// Wild.
const Proof *Refuter::axiom(TypeId sub, TypeId super) {
  if (sub != forms.wildcard && super != forms.wildcard &&
      !(forms.isIndexed(sub) && forms.isIndexed(super)))
    return nullptr;
  return conclude(Rule::Wild, sub, super);
}

const Proof *Refuter::applyRules(Goal &goal) {
  // Unfolding may have brought out a wildcard or an indexed name.
  const Proof *proof = axiom(goal.sub, goal.super);
  if (proof)
    return proof;
  Witnesses witnesses(*this);
  if (forms.isForall(goal.super))
    return right(goal);
  if (types.is(goal.sub, TypeKind::Intersection))
    proof = fromMeet(goal);
  else if (forms.isForall(goal.sub))
    proof = left(goal);
  else if (types.is(goal.sub, TypeKind::Pi))
    proof = pi(goal);
  else
    proof = structural(goal);
  if (!proof)
    proof = unroll(goal);
  if (proof || goal.mode == Mode::Link || context.size() == 0)
    return proof;
  Reach reach(*this, goal.sub, goal.super);
  return hypothesis(goal, reach);
}

std::optional<TypeId> Refuter::edgeOf(TypeId proposition) {
  return conclusionOf(proposition);
}

/// Gen. A link could not use the propositions of the block, so there it would
/// refute too much.
const Proof *Refuter::right(Goal &goal) {
  if (goal.mode == Mode::Chain || forms.propositionsOf(goal.super).empty())
    return generalize(goal);
  return go(goal.sub, withoutPrefix(goal.super), Mode::Link);
}

/// Left.
const Proof *Refuter::left(Goal &goal) {
  if (clashes(goal, goal.super))
    return nullptr;
  const Proof *body = go(withoutPrefix(goal.sub), goal.super, Mode::Link);
  return body ? body : blamePremise(goal);
}

/// Pi.
const Proof *Refuter::pi(Goal &goal) {
  if (!types.is(goal.super, TypeKind::Pi))
    return nullptr;
  Opening opening(context, goal.super);
  Witnesses witnesses(*this);
  TypeId super = forms.bodyAt(goal.super, opening.variables);
  if (clashes(goal, super))
    return nullptr;
  const Proof *body =
      go(blurred(types.body(goal.sub), goal.sub), super, Mode::Chain);
  if (!body)
    return blamePremise(goal, into(opening));
  for (TypeId general : forms.propositionsOf(goal.sub)) {
    if (!types.is(general, TypeKind::Below))
      continue;
    TypeId proposition = blurred(general, goal.sub);
    if (!go(forms.left(proposition), forms.right(proposition), Mode::Chain))
      return blame(goal, Failure::Reason::Unproved, failure, {&proposition, 1});
  }
  return body;
}

TypeId Refuter::blurred(TypeId type, TypeId binder) {
  return types.instantiate(type,
                           std::vector(forms.arityOf(binder), forms.wildcard));
}

TypeId Refuter::withoutPrefix(TypeId type) {
  for (type = forms.unfoldRegular(type); forms.isForall(type);) {
    fuel.work(1);
    type = forms.unfoldRegular(blurred(types.body(type), type));
  }
  return type;
}

TypeId Refuter::conclusionOf(TypeId proposition) {
  while (types.is(proposition, TypeKind::Each))
    proposition = blurred(types.body(proposition), proposition);
  return proposition;
}

bool Refuter::clashes(Goal &goal, TypeId super) {
  // Another kind of hypothesis could relate two arrows whose parts are not.
  if (!context.onlyBoundsVariables())
    return false;
  Bounds bounds(forms, fuel);
  TypeId body = goal.sub;
  do {
    fuel.work(1);
    body = forms.unfoldRegular(bounds.open(body));
  } while (forms.isForall(goal.sub) && forms.isForall(body));
  bounds.gather(body, forms.unfoldRegular(super), true, false);
  for (const Bounds::Variable &variable : bounds.variables)
    for (TypeId lower : variable.lower)
      for (TypeId upper : variable.upper)
        if (!go(lower, upper, Mode::Chain)) {
          blame(goal, Failure::Reason::Bounds, failure,
                std::vector{variable.type, lower, upper});
          return true;
        }
  return false;
}

} // namespace subsume::fcc
