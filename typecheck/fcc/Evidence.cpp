#include "typecheck/fcc/Evidence.h"

#include "support/DeepStack.h"
#include "typecheck/structural/Rules.h"

namespace subsume::fcc {

CoercionId ProofReader::read(const Proof *proof) {
  checkStackDepth();
  if (proof->rule == Rule::Assume)
    proof = proof->premises[0];
  auto [entry, isNew] = readings.try_emplace(proof, underived);
  CoercionId &reading = entry->second;
  if (!isNew) {
    if (reading == underived)
      reading = coercions.reserve(proof->sub, proof->super);
    return reading;
  }
  CoercionId coercion = readRule(*proof);
  if (reading == underived)
    reading = coercion;
  else
    coercions.define(reading, coercions[coercion]);
  return reading;
}

std::vector<CoercionId> ProofReader::readAll(ProofList proofs) {
  std::vector<CoercionId> all;
  for (const Proof *proof : proofs)
    all.push_back(read(proof));
  return all;
}

CoercionId ProofReader::readRule(const Proof &proof) {
  using Kind = CoercionKind;
  ProofList premises = proof.premises;
  switch (proof.rule) {
  case Rule::Refl:
    return node(Kind::Identity, proof, {});
  case Rule::Lemma:
    return static_cast<CoercionId>(proof.index);
  case Rule::Unfold:
  case Rule::Unroll:
    return throughUnfoldings(proof);
  case Rule::Top:
    return node(Kind::ToTop, proof, {});
  case Rule::Bot:
    return node(Kind::FromBot, proof, {});
  case Rule::Num:
    return node(Kind::IntToReal, proof, {});
  case Rule::Index:
    return maps.call(proof.sub, proof.super, readAll(premises));
  case Rule::Same:
  case Rule::Pi:
    return node(Kind::Generalize, proof, std::vector{instance(proof)},
                proof.types);
  case Rule::Gen:
    return node(Kind::Generalize, proof, readAll(premises), proof.types);
  case Rule::Drop:
  case Rule::Inst:
    return instance(proof);
  case Rule::Distribute:
    return node(Kind::Distribute, proof, readAll(premises[0]->premises),
                premises[0]->types);
  case Rule::Structural:
    return node(structuralCoercion(types.kind(proof.sub)), proof,
                readAll(premises));
  case Rule::Dist:
  case Rule::Hyp:
  case Rule::Each:
    return build.sequence(readAll(premises));
  case Rule::Given:
    return node(Kind::Hypothesis, proof, {});
  case Rule::EachIntro:
    return node(Kind::EvidenceFunction, proof, readAll(premises), proof.types);
  case Rule::EachElim:
    return build.call(read(premises[0]), premises[1]->types,
                      readAll(premises[1]->premises));
  case Rule::Solve:
    return node(Kind::EvidenceTuple, proof, readAll(premises), proof.types);
  case Rule::SomeElim:
    return node(Kind::EvidencePart, proof, readAll(premises), proof.types);
  case Rule::Assume:
  case Rule::Wild:
    break;
  }
  internalError("a proof has no coercion");
}

CoercionId ProofReader::throughUnfoldings(const Proof &proof) {
  const Proof *inner = proof.premises[0];
  return build.sequence({build.unfolding(proof.sub, inner->sub), read(inner),
                         build.folding(inner->super, proof.super)});
}

CoercionId ProofReader::instance(const Proof &proof) {
  const Proof *solution = proof.premises[1];
  return build.sequence({build.instantiation(proof.sub, solution->types,
                                             readAll(solution->premises)),
                         read(proof.premises[0])});
}

CoercionId ProofReader::node(CoercionKind kind, const Proof &proof,
                             CoercionList parts, TypeList typeArguments) {
  return coercions.add({.kind = kind,
                        .source = proof.sub,
                        .target = proof.super,
                        .parts = parts,
                        .binds = proof.evidence,
                        .typeArguments = typeArguments,
                        .index = proof.index});
}

} // namespace subsume::fcc
