// The scope of variables in a coercion. A node may be shared under several
// binders, so each has its set of free evidence, as a line of a natural
// deduction has its open assumptions. A type variable may be generalized only
// if neither the conclusion nor any of those mentions it.

#include "ir/verify/Proofs.h"

#include <algorithm>
#include <fmt/core.h>

namespace subsume::verify {

/// Taking a `some` apart assumes that some variables name its solution.
void Proofs::nameUnknowns(Inference &inference) {
  const Coercion &node = *inference.node;
  if (node.kind != CoercionKind::EvidencePart)
    return;
  auto [entry, isNew] =
      unknowns.try_emplace(types.make(TypeKind::List, node.typeArguments));
  if (isNew) {
    const TypeId subjects[] = {entry->first,
                               judge.coercions[node.parts[0]].source};
    entry->second = {
        node.parts[0],
        judge.coercions.declare(
            {Symbol("some"), types.make(TypeKind::List, subjects)})};
  }
  judge.require(entry->second.some == node.parts[0],
                "two solutions have the same names");
  inference.uses = entry->second.assumption;
}

/// The inference that solves a block at those variables discharges that
/// assumption.
void Proofs::closeUnknowns(Inference &inference) {
  if (inference.witnesses.empty() || unknowns.empty())
    return;
  auto found = unknowns.find(types.make(TypeKind::List, inference.witnesses));
  if (found == unknowns.end())
    return;
  inference.binds = {&found->second.assumption, 1};
  inference.opens = inference.witnesses;
}

/// For the vertices from `first` on: each use goes up until it meets a binder.
void Proofs::findFreeEvidence(Index first) {
  std::vector<std::pair<Index, EvidenceId>> pending;
  auto rise = [&](Index index, EvidenceId evidence) {
    EvidenceList binds = vertices[index].inference.binds;
    if (std::find(binds.begin(), binds.end(), evidence) == binds.end())
      pending.emplace_back(index, evidence);
  };
  std::vector<std::vector<Index>> above(vertices.size() - first);
  for (Index index = first; index < vertices.size(); ++index) {
    if (std::optional<EvidenceId> used = vertices[index].inference.uses)
      pending.emplace_back(index, *used);
    for (Index premise : vertices[index].below)
      if (premise >= first)
        above[premise - first].push_back(index);
      else
        for (EvidenceId evidence : vertices[premise].free)
          rise(index, evidence);
  }

  PairTable<bool> isFree;
  while (!pending.empty()) {
    auto [index, evidence] = pending.back();
    pending.pop_back();
    if (judge.coercions[evidence].isAssumed) {
      judge.fix(judge.coercions[evidence].proposition);
    } else if (isFree.insert(index, evidence, true).second) {
      vertices[index].free.push_back(evidence);
      for (Index parent : above[index - first])
        rise(parent, evidence);
    }
  }
}

void Proofs::requireArbitrary(const Vertex &vertex) {
  if (vertex.inference.opens.empty())
    return;
  std::vector<TypeId> context{judge.conclusionOf(*vertex.inference.node)};
  for (EvidenceId evidence : vertex.free)
    context.push_back(judge.coercions[evidence].proposition);
  for (TypeId variable : vertex.inference.opens)
    for (TypeId type : context)
      if (types.mentions(judge.plain(type), variable))
        judge.refuse(fmt::format("{} is generalized, but {} mentions it",
                                 judge.show(variable), judge.show(type)));
}

} // namespace subsume::verify
