#include "support/Components.h"

#include "support/DeepStack.h"

#include <algorithm>

namespace subsume {

NodeLists stronglyConnected(const NodeLists &successors) {
  // A node's number is one more than its place on the stack.
  constexpr uint32_t unseen = 0, finished = ~uint32_t{0};
  std::vector<uint32_t> numbers(successors.size(), unseen), stack;
  NodeLists components;
  auto lowestReached = [&](auto &self, uint32_t node) -> uint32_t {
    checkStackDepth();
    if (numbers[node] != unseen)
      return numbers[node];
    stack.push_back(node);
    uint32_t lowest = numbers[node] = stack.size();
    for (uint32_t next : successors[node])
      lowest = std::min(lowest, self(self, next));
    if (lowest < numbers[node])
      return lowest;
    components.emplace_back(stack.begin() + (lowest - 1), stack.end());
    stack.resize(lowest - 1);
    for (uint32_t member : components.back())
      numbers[member] = finished;
    return finished;
  };
  for (uint32_t node = 0; node < successors.size(); ++node)
    lowestReached(lowestReached, node);
  return components;
}

} // namespace subsume
