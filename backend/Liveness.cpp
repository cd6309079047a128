#include "backend/Liveness.h"

#include "ir/code/Graph.h"

#include <llvm/ADT/STLExtras.h>

namespace subsume::backend {

using namespace code;

namespace {

/// The exit counts as the instruction after the last.
template <typename Visit>
void forEachUse(const BasicBlock &block, Visit visit) {
  size_t count = block.instructions.size();
  for (size_t n = 0; n <= count; ++n)
    for (Atom atom :
         n < count ? block.instructions[n].operands : block.exit.operands)
      if (atom.isVar())
        visit(atom.var(), n);
}

} // namespace

// A variable is only asked about where its definition dominates, and the graph
// has no cycle. So definitions need not be taken out of the sets.
Liveness::Liveness(const Function &function, const std::vector<BlockId> &order)
    : function(function), liveIn(function.blocks.size()) {
  for (BlockId block : llvm::reverse(order)) {
    liveIn[block] = afterExit(block);
    forEachUse(function.blocks[block],
               [&](Var var, size_t) { liveIn[block].set(indexOf(var)); });
  }
}

llvm::BitVector Liveness::afterExit(BlockId block) const {
  llvm::BitVector live(function.vars.size());
  forEachSuccessor(function.blocks[block].exit,
                   [&](BlockId next) { live |= liveIn[next]; });
  return live;
}

void Liveness::enter(BlockId block) {
  liveOut = afterExit(block);
  endOfUse.assign(function.vars.size(), 0);
  forEachUse(function.blocks[block],
             [&](Var var, size_t position) { endOfUse[var] = position + 1; });
}

} // namespace subsume::backend
