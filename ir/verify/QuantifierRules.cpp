// The rules for coercions that open or instantiate a quantifier, and for
// evidence (Cretin and Rémy, Figs. 7 and 8; Pierce 5.3.2).

#include "ir/verify/CoercionRules.h"

#include <array>

namespace subsume::verify {
namespace {

using Kind = CoercionKind;

Role roleFor(const TypeStore &types, const Obligation &obligation) {
  if (!types.is(obligation.proposition, TypeKind::Below))
    return Role::Proposition;
  return obligation.isLayer ? Role::Layer : Role::Subtyping;
}

bool isUniversal(const TypeStore &types, TypeId type) {
  return types.is(type, TypeKind::Forall) ||
         types.is(type, TypeKind::BlockForall);
}

/// `former`, which stands under `block`, with each component quantified alone.
TypeId distributed(TypeStore &types, TypeId block, TypeId former) {
  bool hasMembers =
      types.is(former, TypeKind::Record) || types.is(former, TypeKind::Variant);
  std::vector<TypeId> parts;
  for (TypeId part : types.operands(former))
    parts.push_back(hasMembers ? distributed(types, block, part)
                               : types.make(TypeKind::BlockForall,
                                            std::array{block, part}));
  return types.make(types.kind(former), parts, types.payload(former));
}

} // namespace

std::vector<Premise> evidencePremises(Judge &judge, TypeId binder,
                                      TypeList arguments,
                                      CoercionList evidence) {
  std::vector<Obligation> wanted = judge.obligationsOf(binder, arguments);
  judge.require(evidence.size() == wanted.size(),
                "a quantifier is given the wrong amount of evidence");
  std::vector<Premise> premises;
  for (size_t i = 0; i < wanted.size(); ++i) {
    judge.requireSame(judge.conclusionOf(judge.coercions[evidence[i]]),
                      wanted[i].proposition, "what the evidence proves");
    premises.push_back(
        {evidence[i], roleFor(judge.types, wanted[i]), Link::Evidence});
  }
  return premises;
}

void CoercionRules::open(TypeId binder) {
  judge.requireOpening(binder, node.typeArguments, node.binds);
  inference.opens = node.typeArguments;
  inference.binds = node.binds;
}

void CoercionRules::pass(TypeId binder, TypeList arguments,
                         CoercionList evidence) {
  for (const Premise &premise :
       evidencePremises(judge, binder, arguments, evidence)) {
    judge.require(!logic.hasLayers ||
                      at(premise.coercion).kind == Kind::Hypothesis,
                  "the kernel rule does not let a bound vary");
    inference.premises.push_back(premise);
  }
}

// CoerGen
void CoercionRules::generalize() {
  judge.require(isUniversal(types, target), "the target is no `forall`");
  open(target);
  premise(source, judge.bodyAt(target, inference.opens));
}

// CoerInst
void CoercionRules::instantiate() {
  judge.require(isUniversal(types, source), "the source is no `forall`");
  pass(source, inference.witnesses = node.typeArguments, takeRest());
  judge.requireSame(target, judge.bodyAt(source, node.typeArguments),
                    "the instance");
}

/// CoerPi. It is one rule over two or three nodes, since a `pi` may neither be
/// made nor opened by a coercion alone.
void CoercionRules::pi() {
  judge.requireKind(source, TypeKind::Pi, "the source");
  open(target);
  const Coercion &body = at(takePart());
  bool hasRest = body.kind == Kind::Sequence && body.parts.size() == 2;
  const Coercion &instance = hasRest ? at(body.parts[0]) : body;
  judge.require(instance.kind == Kind::Instantiate, "a `pi` is not opened");
  pass(source, instance.typeArguments, instance.parts);

  TypeId from = judge.bodyAt(source, instance.typeArguments);
  TypeId to = judge.bodyAt(target, inference.opens);
  judge.requireSame(judge.conclusionOf(body), judge.below(source, to),
                    "what the body proves");
  judge.requireSame(judge.conclusionOf(instance), judge.below(source, from),
                    "what the instance proves");
  if (hasRest)
    premise(body.parts[1], from, to, Link::Guarded, Role::Subtyping);
}

void CoercionRules::repack() {
  judge.requireKind(source, TypeKind::Exists, "the source");
  judge.requireKind(target, TypeKind::Exists, "the target");
  open(source);
  premise(judge.bodyAt(source, inference.opens),
          judge.bodyAt(target, inference.opens));
  pass(target, inference.opens, takeRest());
}

// Cretin and Rémy §6: `forall` distributes over a former, if its block is
// solved.
void CoercionRules::distribute() {
  judge.requireKind(source, TypeKind::BlockForall, "the source");
  TypeKind former = types.kind(types.body(source));
  judge.require(former == TypeKind::Arrow || former == TypeKind::Tuple ||
                    former == TypeKind::Record || former == TypeKind::Variant,
                "there is no former to distribute over");
  pass(source, inference.witnesses = node.typeArguments, takeRest());
  judge.requireSame(
      target, distributed(types, types.blockOf(source), types.body(source)),
      "the target");
}

void CoercionRules::evidence() {
  switch (node.kind) {
  case Kind::Hypothesis:
    return hypothesis(false);
  case Kind::EvidenceFunction:
    return evidenceFunction();
  case Kind::EvidenceCall:
    return evidenceCall();
  case Kind::EvidenceTuple:
    judge.requireKind(source, TypeKind::Some, "the conclusion");
    return pass(source, inference.witnesses = node.typeArguments, takeRest());
  case Kind::EvidencePart:
    return evidencePart();
  default:
    judge.refuse("a coercion stands for other evidence");
  }
}

void CoercionRules::hypothesis(bool isLayer) {
  inference.uses = static_cast<EvidenceId>(node.index);
  const Evidence &given = judge.coercions[*inference.uses];
  judge.requireSame(judge.conclusionOf(node), given.proposition,
                    "what the hypothesis is used for");
  judge.require(given.isLayer == isLayer,
                "the wrong half of a bound's evidence is used");
}

// PropForIntro
void CoercionRules::evidenceFunction() {
  open(judge.requireKind(source, TypeKind::Each, "the conclusion"));
  TypeId wanted = judge.bodyAt(source, inference.opens);
  CoercionId body = takePart();
  judge.requireSame(judge.conclusionOf(at(body)), wanted,
                    "what the body proves");
  inference.premises.push_back({body, roleFor(types, {wanted}), Link::Plain});
}

// PropForElim
void CoercionRules::evidenceCall() {
  CoercionId function = takePart();
  TypeId each = judge.requireKind(judge.conclusionOf(at(function)),
                                  TypeKind::Each, "what is instantiated");
  inference.premises.push_back({function, Role::Proposition, Link::Plain});
  pass(each, node.typeArguments, takeRest());
  judge.requireSame(judge.conclusionOf(node),
                    judge.bodyAt(each, node.typeArguments), "the instance");
}

/// One proposition of a `some`, at variables that name its unknown solution.
/// Proofs.cpp keeps those from escaping.
void CoercionRules::evidencePart() {
  CoercionId whole = takePart();
  TypeId some = judge.requireKind(judge.conclusionOf(at(whole)), TypeKind::Some,
                                  "what is taken apart");
  inference.premises.push_back({whole, Role::Proposition, Link::Plain});
  judge.open(node.typeArguments);
  std::vector<Obligation> parts = judge.obligationsOf(some, node.typeArguments);
  judge.require(node.index < parts.size(), "there is no such proposition");
  judge.requireSame(judge.conclusionOf(node), parts[node.index].proposition,
                    "the conclusion");
}

} // namespace subsume::verify
