// The control flow of one function: the order of its blocks, and dominance.
#pragma once

#include "ir/code/Code.h"

#include <vector>

namespace subsume::code {

template <typename Visit> void forEachSuccessor(const Exit &exit, Visit visit) {
  if (exit.kind == Exit::Kind::Jump)
    visit(exit.target);
  for (const Arm &arm : exit.arms)
    visit(arm.target);
}

/// The blocks that the entry reaches, each after all its predecessors, and with
/// the blocks of one arm together. Throws an InternalError on a cycle.
std::vector<BlockId> blockOrder(const Function &function);
/// Likewise, and each short arm stays beside its switch, however long the chain
/// of switches is.
std::vector<BlockId> shortArmsFirst(const Function &function);

/// A dominator tree that grows at its leaves, as an acyclic graph allows. A
/// query takes logarithmic time, by Myers's skew-binary ancestor links.
class Dominators {
public:
  /// The tree of the entry block alone.
  Dominators() = default;
  Dominators(const Function &function, const std::vector<BlockId> &order);

  void attach(BlockId block, BlockId parent);
  uint32_t depth(BlockId block) const { return nodes[block].depth; }
  BlockId parent(BlockId block) const { return nodes[block].parent; }
  BlockId ancestorAt(BlockId block, uint32_t depth) const;
  BlockId commonAncestor(BlockId a, BlockId b) const;
  bool dominates(BlockId above, BlockId below) const {
    return ancestorAt(below, depth(above)) == above;
  }

private:
  struct Node {
    BlockId parent{}, skip{};
    uint32_t depth = 0;
  };
  Table<BlockId, Node> nodes = Table<BlockId, Node>(1);
};

} // namespace subsume::code
