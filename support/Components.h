// The strongly connected components of a graph, by Tarjan's algorithm.
#pragma once

#include <cstdint>
#include <vector>

namespace subsume {

using NodeLists = std::vector<std::vector<uint32_t>>;

/// A component comes after all those that it points to. Its nodes are in the
/// order of a depth-first search.
NodeLists stronglyConnected(const NodeLists &successors);

} // namespace subsume
