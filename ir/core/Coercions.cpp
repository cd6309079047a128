#include "ir/core/Coercions.h"

#include "support/PairTable.h"

namespace subsume {
namespace {

template <typename Id> uint64_t mixAll(uint64_t hash, std::span<const Id> ids) {
  for (Id id : ids)
    hash = mixHash(hash, static_cast<uint32_t>(id));
  return hash;
}

uint64_t hashOf(const Coercion &node) {
  uint64_t hash =
      mixHash(uint64_t{node.index} << 8, static_cast<uint8_t>(node.kind));
  hash = mixHash(hash, static_cast<uint32_t>(node.source));
  hash = mixHash(hash, static_cast<uint32_t>(node.target));
  return mixAll(mixAll(hash, node.parts), node.binds);
}

template <typename Id>
bool equal(std::span<const Id> a, std::span<const Id> b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end());
}

bool equal(const Coercion &a, const Coercion &b) {
  return a.kind == b.kind && a.source == b.source && a.target == b.target &&
         a.index == b.index && a.name == b.name && equal(a.parts, b.parts) &&
         equal(a.binds, b.binds) && equal(a.typeArguments, b.typeArguments);
}

} // namespace

Coercion CoercionStore::owned(Coercion coercion) {
  coercion.parts = arena.copy(coercion.parts);
  coercion.binds = arena.copy(coercion.binds);
  coercion.typeArguments = arena.copy(coercion.typeArguments);
  return coercion;
}

CoercionId CoercionStore::add(const Coercion &coercion) {
  uint64_t hash = hashOf(coercion);
  for (auto [at, end] = byHash.equal_range(hash); at != end; ++at)
    if (equal((*this)[at->second], coercion))
      return at->second;
  auto id = static_cast<CoercionId>(nodes.size());
  nodes.push_back(owned(coercion));
  byHash.emplace(hash, id);
  return id;
}

CoercionId CoercionStore::reserve(TypeId source, TypeId target) {
  nodes.push_back({.source = source, .target = target});
  return static_cast<CoercionId>(nodes.size() - 1);
}

void CoercionStore::define(CoercionId reserved, const Coercion &coercion) {
  nodes[static_cast<uint32_t>(reserved)] = owned(coercion);
}

CoercionId CoercionStore::then(CoercionId first, CoercionId second) {
  if (isIdentity(first))
    return second;
  if (isIdentity(second))
    return first;
  const CoercionId parts[] = {first, second};
  return add(CoercionKind::Sequence, (*this)[first].source,
             (*this)[second].target, parts);
}

CoercionId CoercionStore::hypothesis(EvidenceId variable, TypeId source,
                                     TypeId target) {
  return add({.kind = CoercionKind::Hypothesis,
              .source = source,
              .target = target,
              .index = static_cast<uint32_t>(variable)});
}

EvidenceId CoercionStore::declare(const Evidence &variable) {
  evidence.push_back(variable);
  return static_cast<EvidenceId>(evidence.size() - 1);
}

bool takesEvidence(const TypeStore &types, TypeId quantified) {
  return !types.is(quantified, TypeKind::BlockForall) ||
         !types.propositions(types.blockOf(quantified)).empty();
}

} // namespace subsume
