#include "ir/code/CallGraph.h"

#include <algorithm>

namespace subsume::code {

namespace {

constexpr uint32_t none = UINT32_MAX;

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
    : successors(module.functions.size()),
      groupOf(module.functions.size(), none) {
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
  struct Visit {
    FunctionId function;
    uint32_t position; ///< in `open`
    size_t nextEdge = 0;
  };
  Table<FunctionId, uint32_t> lowest(successors.size(), none);
  std::vector<FunctionId> open;
  std::vector<Visit> path;
  auto enter = [&](FunctionId id) {
    lowest[id] = open.size();
    path.push_back({id, lowest[id]});
    open.push_back(id);
  };
  for (FunctionId root : successors.ids()) {
    if (lowest[root] == none)
      enter(root);
    while (!path.empty()) {
      auto [id, position, nextEdge] = path.back();
      if (nextEdge < successors[id].size()) {
        FunctionId callee = successors[id][nextEdge];
        if (lowest[callee] == none) {
          enter(callee);
          continue;
        }
        if (groupOf[callee] == none)
          lowest[id] = std::min(lowest[id], lowest[callee]);
        ++path.back().nextEdge;
        continue;
      }
      path.pop_back();
      if (lowest[id] != position)
        continue;
      groups.emplace_back(open.rbegin(), open.rend() - position);
      open.resize(position);
      for (FunctionId member : groups.back())
        groupOf[member] = groups.size() - 1;
    }
  }
}

} // namespace subsume::code
