#include "ir/code/CallGraph.h"

#include "support/Components.h"

#include <algorithm>

namespace subsume::code {

namespace {

bool makesEdge(const BasicBlock &block, const Instruction &instruction,
               CallGraph::Edges edges) {
  if (infoOf(instruction.op).subject != Subject::Function)
    return false;
  if (edges == CallGraph::Edges::TailCalls)
    return &instruction == &block.instructions.back() && block.endsInTailCall();
  return edges == CallGraph::Edges::Mentions || instruction.op != Op::Closure;
}

} // namespace

CallGraph::CallGraph(const Module &module, Edges edges)
    : successors(module.functions.size()), groupOf(module.functions.size()) {
  for (FunctionId id : module.functions.ids())
    for (const BasicBlock &block : module.functions[id].blocks)
      for (const Instruction &instruction : block.instructions)
        if (makesEdge(block, instruction, edges))
          successors[id].push_back(instruction.function());
  findComponents();
}

bool CallGraph::isRecursive(FunctionId id) const {
  return isMutuallyRecursive(id) ||
         std::count(successors[id].begin(), successors[id].end(), id) != 0;
}

void CallGraph::findComponents() {
  NodeLists edges(successors.size());
  for (FunctionId id : successors.ids())
    for (FunctionId callee : successors[id])
      edges[indexOf(id)].push_back(indexOf(callee));
  for (const std::vector<uint32_t> &component : stronglyConnected(edges)) {
    std::vector<FunctionId> &group = groups.emplace_back();
    for (auto node = component.rbegin(); node != component.rend(); ++node)
      groupOf[group.emplace_back(FunctionId(*node))] = groups.size() - 1;
  }
}

} // namespace subsume::code
