// The rules for coercions between types that bind no quantified variable.

#include "ir/verify/CoercionRules.h"

#include <fmt/core.h>
#include <utility>

namespace subsume::verify {

using Kind = CoercionKind;

Inference applyRule(Judge &judge, CoercionId coercion, Role role) {
  const Coercion &node = judge.coercions[coercion];
  try {
    return CoercionRules(judge, node).apply(role);
  } catch (Refusal &refusal) {
    refusal.reason = fmt::format("in the coercion from {} to {}, {}",
                                 judge.show(node.source),
                                 judge.show(node.target), refusal.reason);
    throw;
  }
}

Inference CoercionRules::apply(Role role) {
  judge.require(types.isClosed(source) && types.isClosed(target),
                "a type has a loose index");
  if (role == Role::Proposition)
    evidence();
  else if (role == Role::Layer)
    layer();
  else
    subtyping(role);
  judge.require(partsTaken == node.parts.size(), "there are too many parts");
  judge.require(inference.binds.size() == node.binds.size(),
                "a variable is bound for nothing");
  return std::move(inference);
}

CoercionId CoercionRules::takePart() {
  judge.require(partsTaken < node.parts.size(), "a part is missing");
  return node.parts[partsTaken++];
}

CoercionList CoercionRules::takeRest() {
  return node.parts.subspan(std::exchange(partsTaken, node.parts.size()));
}

void CoercionRules::premise(TypeId sub, TypeId super, Link link, Role role) {
  premise(takePart(), sub, super, link, role);
}

void CoercionRules::premise(CoercionId part, TypeId sub, TypeId super,
                            Link link, Role role) {
  judge.requireSame(at(part).source, sub, "the source of a part");
  judge.requireSame(at(part).target, super, "the target of a part");
  inference.premises.push_back({part, role, link});
}

void CoercionRules::subtyping(Role role) {
  switch (node.kind) {
  case Kind::Underived:
    judge.refuse("nothing was derived");
  case Kind::Identity:
    return judge.requireSame(target, source, "the target of `id`");
  case Kind::Sequence:
    return isIsoMuRule() ? isoMuRule() : sequence(Role::Subtyping);
  case Kind::Alias:
    judge.require(node.typeArguments.empty(), "a layer stands for the whole");
    return premise(source, target);
  case Kind::ToTop:
    return judge.requireSame(target, topType, "the target of `top`");
  case Kind::FromBot:
    return judge.requireSame(source, botType, "the source of `bot`");
  case Kind::IntToReal:
    return judge.require(logic.hasIntBelowReal && source == intType &&
                             target == realType,
                         "`real` does not apply");
  case Kind::TopLike:
    return judge.require(logic.hasTopLikeTypes && types[target].isTopLike,
                         "the target is not top-like");
  case Kind::Fold:
    return fold(source, target, role);
  case Kind::Unfold:
    return fold(target, source, role);
  case Kind::Arrow:
    return structural(TypeKind::Arrow);
  case Kind::Tuple:
    return structural(TypeKind::Tuple);
  case Kind::Record:
    return structural(TypeKind::Record);
  case Kind::Variant:
    return tags(TypeKind::Variant, Role::Subtyping);
  case Kind::Data:
    return tags(TypeKind::Data, role);
  case Kind::Intersect:
    return intersect();
  case Kind::Select:
    judge.requireKind(source, TypeKind::Intersection, "the source");
    judge.require(node.index < types.operands(source).size(),
                  "there is no such operand");
    return judge.requireSame(target, types.operands(source)[node.index],
                             "the selected operand");
  case Kind::Generalize:
    return types.is(target, TypeKind::Pi) ? pi() : generalize();
  case Kind::Instantiate:
    return instantiate();
  case Kind::Repack:
    return repack();
  case Kind::Distribute:
    return distribute();
  case Kind::Abstract:
    return abstract();
  case Kind::Supply:
    return supply();
  case Kind::Hypothesis:
  case Kind::EvidenceFunction:
  case Kind::EvidenceCall:
  case Kind::EvidenceTuple:
  case Kind::EvidencePart:
    judge.requireKind(judge.conclusionOf(node), TypeKind::Below,
                      "the conclusion");
    return evidence();
  }
}

/// A layer differs from the whole only where a `mu` or a variable is involved.
void CoercionRules::layer() {
  auto mayBeMu = [&](TypeId type) {
    return types.is(type, TypeKind::Mu) || types.is(type, TypeKind::Variable);
  };
  if (node.kind == Kind::Hypothesis)
    return hypothesis(true);
  if (source == target && node.kind == Kind::Identity)
    return;
  if (node.kind == Kind::ToTop || node.kind == Kind::FromBot ||
      (!mayBeMu(source) && !mayBeMu(target) && node.kind != Kind::Sequence))
    return subtyping(Role::Subtyping);
  if (node.kind == Kind::Sequence)
    return sequence(Role::Layer);

  judge.require(node.kind == Kind::Alias && node.typeArguments.size() == 1 &&
                    types.is(source, TypeKind::Mu) &&
                    types.is(target, TypeKind::Mu),
                "this is no layer");
  judge.open(inference.opens = node.typeArguments);
  premise(types.instantiateMu(types.body(source), inference.opens[0]),
          types.instantiateMu(types.body(target), inference.opens[0]));
}

void CoercionRules::sequence(Role role) {
  judge.require(node.parts.size() >= 2, "a sequence is too short");
  TypeId reached = source;
  for (size_t i = 0; i < node.parts.size(); ++i) {
    TypeId next = i + 1 < node.parts.size() ? at(node.parts[i]).target : target;
    premise(reached, next, Link::Plain, role);
    reached = next;
  }
}

bool CoercionRules::isIsoMuRule() const {
  return logic.isIsoRecursive && node.parts.size() == 3 &&
         at(node.parts[0]).kind == Kind::Unfold &&
         at(node.parts[2]).kind == Kind::Fold;
}

/// Two iso-recursive types are related if their unfoldings are. It guards, even
/// for `mu a. a`: each round takes one `fold` off a finite value.
void CoercionRules::isoMuRule() {
  TypeId from = judge.unfold(source), to = judge.unfold(target);
  judge.require(at(node.parts[0]).parts.empty() &&
                    at(node.parts[2]).parts.empty(),
                "a structural `fold` is used as subtyping");
  premise(source, from, Link::Plain, Role::Conversion);
  premise(from, to, Link::Guarded);
  premise(to, target, Link::Plain, Role::Conversion);
}

void CoercionRules::fold(TypeId unfolded, TypeId folded, Role role) {
  judge.require(!logic.isIsoRecursive || role == Role::Conversion,
                "an iso-recursive type is taken for its unfolding");
  if (node.parts.empty())
    return judge.requireSame(unfolded, judge.unfold(folded), "the unfolding");

  // Typing-SFold and Typing-SUnfold (Zhou Fig. 8.4)
  judge.require(logic.hasLayers, "this calculus has no structural `fold`");
  const Coercion &layer = at(node.parts[0]);
  bool isFold = node.kind == Kind::Fold;
  TypeId mu = judge.requireKind(isFold ? layer.source : layer.target,
                                TypeKind::Mu, "the bound");
  premise(isFold ? mu : folded, isFold ? folded : mu, Link::Plain, Role::Layer);
  judge.requireSame(unfolded, types.instantiateMu(types.body(mu), folded),
                    "the unfolding");
}

void CoercionRules::structural(TypeKind former) {
  TypeList from =
      types.operands(judge.requireKind(source, former, "the source"));
  TypeList to = types.operands(judge.requireKind(target, former, "the target"));
  if (former == TypeKind::Arrow) {
    premise(to[0], from[0], Link::Guarded);
    premise(from[1], to[1], Link::Guarded);
  } else if (former == TypeKind::Tuple) {
    judge.require(from.size() == to.size(), "the lengths differ");
    for (size_t i = 0; i < to.size(); ++i)
      premise(from[i], to[i], Link::Guarded);
  } else {
    for (TypeId field : to) {
      std::optional<TypeId> own = types.findMember(source, types.label(field));
      judge.require(own.has_value(), "the source lacks a field");
      premise(types.fieldType(*own), types.fieldType(field), Link::Guarded);
    }
  }
}

void CoercionRules::tags(TypeKind former, Role role) {
  judge.requireKind(source, former, "the source");
  judge.requireKind(target, former, "the target");
  for (Symbol tag : judge.tagsOf(source)) {
    std::optional<std::vector<TypeId>> to = judge.payloadsOf(target, tag);
    if (!to && role == Role::Tested)
      continue;
    judge.require(to.has_value(), "the target lacks a tag");
    std::vector<TypeId> from = *judge.payloadsOf(source, tag);
    judge.require(from.size() == to->size(), "a tag has two arities");
    for (size_t i = 0; i < from.size(); ++i)
      premise(from[i], (*to)[i], Link::Guarded);
  }
}

void CoercionRules::intersect() {
  judge.requireKind(target, TypeKind::Intersection, "the target");
  for (TypeId operand : types.operands(target))
    premise(source, operand);
}

// The halves of Pierce's queue (5.3.3.3). See Erasure.cpp for how they pair up.

void CoercionRules::abstract() {
  judge.require(logic.hasDistribution && node.binds.size() == 1,
                "no argument can be abstracted here");
  judge.requireKind(target, TypeKind::Arrow, "the target");
  inference.binds = node.binds;
  judge.requireSame(judge.coercions[node.binds[0]].proposition,
                    types.param(target), "the type of the argument");
  premise(source, types.result(target));
}

void CoercionRules::supply() {
  judge.requireKind(source, TypeKind::Arrow, "the source");
  judge.requireSame(target, types.result(source), "the target");
  inference.uses = static_cast<EvidenceId>(node.index);
  premise(judge.coercions[*inference.uses].proposition, types.param(source),
          Link::Evidence);
}

} // namespace subsume::verify
