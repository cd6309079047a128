#include "ir/code/Graph.h"

#include "support/InternalError.h"

#include <algorithm>
#include <optional>

namespace subsume::code {

namespace {

/// `arrange` gets the blocks that have just become ready. The last goes first.
template <typename Arrange>
std::vector<BlockId> sortBlocks(const Function &function, Arrange arrange) {
  Table<BlockId, uint32_t> waitingFor(function.blocks.size());
  std::vector<BlockId> work = {BlockId{}};
  size_t reached = 0;
  while (!work.empty()) {
    BlockId block = work.back();
    work.pop_back();
    ++reached;
    forEachSuccessor(function.blocks[block].exit, [&](BlockId next) {
      invariant(next != BlockId{}, "a jump to the entry block");
      if (waitingFor[next]++ == 0)
        work.push_back(next);
    });
  }

  std::vector<BlockId> order;
  order.reserve(reached);
  work = {BlockId{}};
  while (!work.empty()) {
    order.push_back(work.back());
    work.pop_back();
    size_t first = work.size();
    forEachSuccessor(function.blocks[order.back()].exit, [&](BlockId next) {
      if (--waitingFor[next] == 0)
        work.push_back(next);
    });
    arrange(work.begin() + first, work.end());
  }
  invariant(order.size() == reached, "the blocks form a cycle");
  return order;
}

} // namespace

std::vector<BlockId> blockOrder(const Function &function) {
  return sortBlocks(function,
                    [](auto first, auto last) { std::reverse(first, last); });
}

std::vector<BlockId> shortArmsFirst(const Function &function) {
  Table<BlockId, uint32_t> longestPath(function.blocks.size());
  std::vector<BlockId> order = blockOrder(function);
  for (auto block = order.rbegin(); block != order.rend(); ++block)
    forEachSuccessor(function.blocks[*block].exit, [&](BlockId next) {
      longestPath[*block] =
          std::max(longestPath[*block], longestPath[next] + 1);
    });
  return sortBlocks(function, [&](auto first, auto last) {
    std::sort(first, last, [&](BlockId a, BlockId b) {
      return std::pair(longestPath[a], a) > std::pair(longestPath[b], b);
    });
  });
}

Dominators::Dominators(const Function &function,
                       const std::vector<BlockId> &order) {
  Table<BlockId, std::optional<BlockId>> above(function.blocks.size());
  for (BlockId block : order) {
    if (above[block])
      attach(block, *above[block]);
    forEachSuccessor(function.blocks[block].exit, [&](BlockId next) {
      above[next] = commonAncestor(above[next].value_or(block), block);
    });
  }
}

void Dominators::attach(BlockId block, BlockId parent) {
  if (nodes.size() <= indexOf(block))
    nodes.resize(indexOf(block) + 1);
  BlockId once = nodes[parent].skip, twice = nodes[once].skip;
  bool equalSpans = depth(parent) - depth(once) == depth(once) - depth(twice);
  nodes[block] = {parent, equalSpans ? twice : parent, depth(parent) + 1};
}

BlockId Dominators::ancestorAt(BlockId block, uint32_t wanted) const {
  while (depth(block) > wanted)
    block = depth(nodes[block].skip) >= wanted ? nodes[block].skip
                                               : nodes[block].parent;
  return block;
}

BlockId Dominators::commonAncestor(BlockId a, BlockId b) const {
  a = ancestorAt(a, depth(b));
  b = ancestorAt(b, depth(a));
  while (a != b) {
    bool maySkip = nodes[a].skip != nodes[b].skip;
    a = maySkip ? nodes[a].skip : nodes[a].parent;
    b = maySkip ? nodes[b].skip : nodes[b].parent;
  }
  return a;
}

} // namespace subsume::code
