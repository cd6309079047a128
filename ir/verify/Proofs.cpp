// The walk over a coercion, and the conditions on its cycles.

#include "ir/verify/Proofs.h"

#include "support/DeepStack.h"

#include <fmt/core.h>

namespace subsume::verify {

std::vector<EvidenceId> Proofs::check(CoercionId coercion, Role role) {
  Index first = vertices.size();
  Index root = visit(coercion, role);
  for (Index index = first; index < vertices.size(); ++index) {
    requireGuarded(index);
    closeUnknowns(vertices[index].inference);
  }
  findFreeEvidence(first);
  for (Index index = first; index < vertices.size(); ++index) {
    const Vertex &vertex = vertices[index];
    requireArbitrary(vertex);
    for (size_t i = 0; i < vertex.below.size(); ++i)
      if (vertex.inference.premises[i].link != Link::Plain)
        requireErasable(vertex.below[i]);
  }
  requireErasable(root);
  return vertices[root].free;
}

/// An edge lies on a cycle exactly when its end is in an unfinished component
/// after it has been followed (Tarjan).
Proofs::Index Proofs::visit(CoercionId coercion, Role role) {
  auto [known, isNew] = vertexOf.insert(coercion, role, vertices.size());
  Index index = *known;
  if (!isNew)
    return index;
  checkStackDepth();
  Vertex &vertex = vertices.emplace_back();
  vertex.inference = applyRule(judge, coercion, role);
  nameUnknowns(vertex.inference);
  vertex.lowest = index;
  unfinished.push_back(index);

  for (const Premise &premise : vertex.inference.premises) {
    vertex.below.push_back(visit(premise.coercion, premise.role));
    if (std::optional<Index> lowest = vertices[vertex.below.back()].lowest) {
      judge.require(premise.link != Link::Evidence,
                    "evidence rests on the coercion that it is for");
      vertex.lowest = std::min(*vertex.lowest, *lowest);
    }
  }
  if (vertex.lowest == index)
    for (; vertex.lowest; unfinished.pop_back())
      vertices[unfinished.back()].lowest.reset();
  return index;
}

/// Without its guarded links, the graph has no cycle (Brandt 5.1).
void Proofs::requireGuarded(Index index) {
  Vertex &vertex = vertices[index];
  if (vertex.progress == Progress::Done)
    return;
  if (vertex.progress == Progress::Started)
    judge.refuse(
        fmt::format("the proof of {} rests on itself, with no guard",
                    judge.show(judge.conclusionOf(*vertex.inference.node))));
  checkStackDepth();
  vertex.progress = Progress::Started;
  for (size_t i = 0; i < vertex.below.size(); ++i)
    if (vertex.inference.premises[i].link != Link::Guarded)
      requireGuarded(vertex.below[i]);
  findQueue(vertex);
  vertex.progress = Progress::Done;
}

} // namespace subsume::verify
