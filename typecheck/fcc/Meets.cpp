// What `may` does with a type that has several upper bounds. Fig. 8 can take
// each component from another bound: if `X <: A * Top` and `X <: Top * B`, then
// with K = (a b | X <: a * b),
//
//   X  <:  forall K. a * b  <:  (forall K. a) * (forall K. b)  <:  A * B.
//
// So `may` also tries the meet of the bounds. It is an intersection, which no
// program can write, and which stands only on the left of a goal.
#include "typecheck/fcc/May.h"

#include <map>

namespace subsume::fcc {

std::optional<TypeId> Refuter::meetOfReached(TypeList reached) {
  fuel.work(reached.size());
  std::vector<TypeId> compound;
  for (TypeId part : types.intersected(meetOf(reached)))
    if (TypeId head = forms.head(part);
        head == forms.wildcard || !types.operands(head).empty())
      compound.push_back(part);
  if (compound.size() < 2)
    return std::nullopt;
  return meetOf(compound);
}

/// Flat, sorted and without repeats, so that a goal can meet its assumption.
TypeId Refuter::meetOf(TypeList parts) {
  std::vector<TypeId> all;
  for (TypeId part : parts)
    for (TypeId operand : types.intersected(part))
      all.push_back(operand);
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return types.nestedIntersection(all);
}

const Proof *Refuter::fromMeet(const Goal &goal) {
  for (TypeId part : types.operands(goal.sub))
    if (const Proof *proof = go(part, goal.super, Mode::Link))
      return proof;
  if (!canBeAssembled(goal.super))
    return nullptr;
  std::vector<TypeId> alike;
  bool holds = false;
  for (TypeId part : types.operands(goal.sub)) {
    for (part = withoutPrefix(part); forms.isIndexed(part);)
      part = withoutPrefix(types.unfold(part));
    holds |= part == forms.wildcard;
    if (types.kind(part) == types.kind(goal.super))
      alike.push_back(part);
  }
  if (!holds && alike.size() > 1)
    holds = types.is(goal.super, TypeKind::Pi)
                ? assemblesPi(alike, goal.super)
                : assemblesFormer(alike, goal.super);
  return holds ? conclude(Rule::Wild, goal.sub, goal.super) : nullptr;
}

/// An atom, or a function that gives one, has no parts to take from different
/// bounds, unless a hypothesis leads to it from a type that has.
bool Refuter::canBeAssembled(TypeId type) const {
  if (types.operands(type).empty() || forms.isIndexed(type))
    return false;
  while (types.is(type, TypeKind::Arrow))
    type = types.result(type);
  return !types.operands(type).empty() || types.isRecursive(type) ||
         !context.onlyBoundsVariables();
}

bool Refuter::assemblesPi(TypeList alike, TypeId super) {
  std::vector<TypeId> bodies;
  for (TypeId part : alike)
    bodies.push_back(blurred(types.body(part), part));
  Opening opening(context, super);
  return go(meetOf(bodies), forms.bodyAt(super, opening.variables),
            Mode::Chain);
}

bool Refuter::assemblesFormer(TypeList alike, TypeId super) {
  struct Component {
    TypeId super;
    std::vector<TypeId> subs;
  };
  std::map<std::pair<uint32_t, uint32_t>, Component> components;
  size_t usable = 0;
  for (TypeId part : alike) {
    std::vector<Premise> premises;
    if (!structuralPremises(types, part, super, premises) ||
        (types.is(super, TypeKind::Arrow) &&
         !go(types.param(super), types.param(part), Mode::Chain)))
      continue;
    ++usable;
    fuel.work(premises.size());
    for (const Premise &premise : premises) {
      if (premise.step.kind == Step::Kind::Param)
        continue;
      Component &component =
          components[{premise.step.label.index(), premise.step.index}];
      component.super = premise.super;
      component.subs.push_back(premise.sub);
    }
  }
  // The payload of a tag that one of the variants lacks is `Bot`.
  return usable > 1 &&
         std::all_of(components.begin(), components.end(), [&](auto &entry) {
           const Component &component = entry.second;
           return component.subs.size() < usable ||
                  go(meetOf(component.subs), component.super, Mode::Chain);
         });
}

} // namespace subsume::fcc
