// Drops the instructions and the parameters of joins that nothing uses, unless
// they can fail. An allocation that only some paths need sinks to the deepest
// block above all its uses. The graph has no cycle, so one backward sweep does
// both, and nothing runs more often for having sunk.
#include "ir/code/Graph.h"
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"

#include <algorithm>

namespace subsume::code {

namespace {

class Sweeper {
public:
  explicit Sweeper(Function &function)
      : function(function), order(blockOrder(function)),
        dominators(function, order), neededIn(function.vars.size()),
        sunk(function.blocks.size()) {}

  void run() {
    for (auto block = order.rbegin(); block != order.rend(); ++block)
      sweep(*block);
    for (BlockId id : order) {
      BasicBlock &block = function.blocks[id];
      block.instructions.insert(block.instructions.begin(),
                                std::make_move_iterator(sunk[id].rbegin()),
                                std::make_move_iterator(sunk[id].rend()));
      if (id != BlockId{})
        std::erase_if(block.params,
                      [&](Var param) { return !neededIn[param]; });
    }
  }

private:
  void need(const Atoms &operands, BlockId block) {
    for (Atom atom : operands)
      if (atom.isVar())
        neededIn[atom.var()] = dominators.commonAncestor(
            neededIn[atom.var()].value_or(block), block);
  }

  void sweep(BlockId id) {
    BasicBlock &block = function.blocks[id];
    if (block.exit.kind == Exit::Kind::Jump) {
      Atoms arguments;
      const std::vector<Var> &params =
          function.blocks[block.exit.target].params;
      for (size_t n = 0; n < params.size(); ++n)
        if (neededIn[params[n]])
          arguments.push_back(block.exit.operands[n]);
      block.exit.operands = std::move(arguments);
    }
    need(block.exit.operands, id);

    std::vector<Instruction> kept;
    for (auto each = block.instructions.rbegin();
         each != block.instructions.rend(); ++each) {
      std::optional<BlockId> use = neededIn[each->result];
      if (!use && mayDrop(each->op))
        continue;
      BlockId home = mayCollect(each->op) && mayDelay(each->op) ? *use : id;
      need(each->operands, home);
      (home == id ? kept : sunk[home]).push_back(std::move(*each));
    }
    std::reverse(kept.begin(), kept.end());
    block.instructions = std::move(kept);
  }

  Function &function;
  std::vector<BlockId> order;
  Dominators dominators;
  Table<Var, std::optional<BlockId>> neededIn;
  /// The instructions that move to the start of each block, last first.
  Table<BlockId, std::vector<Instruction>> sunk;
};

} // namespace

void removeDeadCode(Function &function) { Sweeper(function).run(); }

} // namespace subsume::code
