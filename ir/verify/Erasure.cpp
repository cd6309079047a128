// A coercion must do nothing once it is erased. Abstract and Supply could also
// spell a function that swaps two arguments, and Instantiate one that runs a
// delayed `/\`. So each path must pass on just the arguments that it
// abstracted, in their order: they are the queue of Pierce 4.2.8.

#include "ir/verify/Proofs.h"

#include "support/DeepStack.h"

#include <algorithm>

namespace subsume::verify {
namespace {

uint64_t entryFor(EvidenceId term) { return static_cast<uint32_t>(term); }
uint64_t entryFor(TypeId type) {
  return uint64_t{1} << 32 | static_cast<uint32_t>(type);
}

} // namespace

/// Whether `type` is equivalent to Top by distribution. Nothing is asked of a
/// value that is taken there, so it may be given any arguments, or none.
bool Proofs::isTop(TypeId type) {
  if (type == topType || !judge.logic.hasDistribution)
    return judge.logic.hasDistribution;
  if (auto known = tops.find(type); known != tops.end())
    return known->second;
  checkStackDepth();
  TypeList parts = types.operands(type);
  if (types.is(type, TypeKind::Arrow) || types.is(type, TypeKind::Forall))
    parts = parts.last(1);
  bool answer =
      !parts.empty() && std::all_of(parts.begin(), parts.end(),
                                    [&](TypeId part) { return isTop(part); });
  return tops[type] = answer;
}

/// The premises that are not guarded have their queues already.
void Proofs::findQueue(Vertex &vertex) {
  const Coercion &node = *vertex.inference.node;
  std::vector<uint64_t> &queue = vertex.queue;
  auto abstract = [&](uint64_t argument) {
    queue = vertices[vertex.below[0]].queue;
    judge.require(!queue.empty() && queue.back() == argument,
                  "a coercion does not pass its argument on");
    queue.pop_back();
  };
  if (isTop(node.target))
    return;
  if (node.kind == CoercionKind::Supply) {
    queue = {entryFor(*vertex.inference.uses)};
  } else if (node.kind == CoercionKind::Instantiate &&
             types.is(node.source, TypeKind::Forall)) {
    queue = {entryFor(node.typeArguments[0])};
  } else if (node.kind == CoercionKind::Abstract) {
    abstract(entryFor(node.binds[0]));
  } else if (node.kind == CoercionKind::Generalize &&
             types.is(node.target, TypeKind::Forall)) {
    abstract(entryFor(node.typeArguments[0]));
  } else if (node.kind == CoercionKind::Intersect) {
    const Vertex *model = nullptr;
    for (Index index : vertex.below) {
      if (isTop(vertices[index].inference.node->target))
        continue;
      judge.require(!model || model->queue == vertices[index].queue,
                    "the parts of an intersection take different arguments");
      model = &vertices[index];
    }
    if (model)
      queue = model->queue;
  } else if (node.kind == CoercionKind::Sequence) {
    for (Index index : vertex.below)
      queue.insert(queue.end(), vertices[index].queue.begin(),
                   vertices[index].queue.end());
  } else {
    for (size_t i = 0; i < vertex.below.size(); ++i)
      if (vertex.inference.premises[i].link == Link::Plain)
        requireErasable(vertex.below[i]);
  }
}

void Proofs::requireErasable(Index index) {
  judge.require(vertices[index].queue.empty(),
                "a coercion passes an argument that it was not given");
}

} // namespace subsume::verify
