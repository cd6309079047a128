// Which functions reach each other: the strongly connected components of the
// call graph.
#pragma once

#include "ir/code/Code.h"

#include <vector>

namespace subsume::code {

/// Visits every instruction, in no particular order. `F` may be const.
template <typename F, typename Visit>
void forEachInstruction(F &function, Visit visit) {
  for (auto &block : function.blocks)
    for (auto &instruction : block.instructions)
      visit(instruction);
}

class CallGraph {
public:
  enum class Edges : uint8_t { Mentions, Calls, TailCalls };
  CallGraph(const Module &module, Edges edges);

  /// Callees come before their callers.
  const std::vector<std::vector<FunctionId>> &components() const {
    return groups;
  }
  /// With one entry for each instruction that makes an edge.
  const std::vector<FunctionId> &callees(FunctionId caller) const {
    return successors[caller];
  }
  bool together(FunctionId a, FunctionId b) const {
    return groupOf[a] == groupOf[b];
  }
  bool isMutuallyRecursive(FunctionId id) const {
    return groups[groupOf[id]].size() > 1;
  }
  bool isRecursive(FunctionId id) const;

private:
  void findComponents();

  Table<FunctionId, std::vector<FunctionId>> successors;
  Table<FunctionId, uint32_t> groupOf;
  std::vector<std::vector<FunctionId>> groups;
};

} // namespace subsume::code
