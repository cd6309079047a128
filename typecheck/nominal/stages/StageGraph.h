// The least solution of constraints `a + k <= b` on stages, after Barthe,
// Grégoire and Pastawski (2005).
//
// An *atom* is a variable whose value is itself: edges into it are not
// followed. Any other variable starts at 0 and rises to the join of what its
// edges bring. An offset stops at 0, two atoms join to inf, and so does a cycle
// of positive weight. Components are solved in order, with Bellman-Ford inside
// each.
#pragma once

#include "typecheck/nominal/tree/Tree.h"

namespace subsume::nominal {

using StageTest = std::function<bool(uint32_t)>;

class StageGraph {
public:
  /// The edges must outlive it.
  StageGraph(std::span<const Edge> edges, StageTest isAtom);

  Mark valueOf(uint32_t variable) const;
  /// The value that the edge brings, plus `extra`.
  Mark brought(const Edge &edge, int64_t extra = 0) const;
  /// Whether what it brings is at most the variable `bound`.
  bool bringsAtMost(const Edge &edge, uint32_t bound) const;
  /// Whether it is inf whatever the atoms are.
  bool isUnbounded(uint32_t variable) const;
  std::vector<const Edge *> edgesInto(uint32_t variable) const;
  /// All that occur in an edge, but for 0 and inf.
  std::vector<uint32_t> variables() const;

  // These two eliminate variables, and lose no solution.

  /// The edge from 0 or inf that sums up all paths to `variable`, if it needs
  /// one.
  std::optional<Edge> lowerBound(uint32_t variable) const;
  /// One edge for the heaviest path to each kept variable that `source` reaches
  /// through no atom.
  std::vector<Edge> pathsFrom(uint32_t source, const StageTest &isKept) const;

  /// A shortest path that ends in `last`, passes through no atom, and starts
  /// with an edge of which `isStart` holds. It is listed from its end.
  std::vector<const Edge *>
  traceBack(const Edge &last,
            const std::function<bool(const Edge &)> &isStart) const;

private:
  struct Node {
    uint32_t variable;
    bool isAtom;
    bool isUnbounded = false;
    /// An atom, zeroStage if none reaches it, or infiniteStage if several do.
    uint32_t base = zeroStage;
    int64_t offset = 0;
    /// Its place in an order that only the edges of cycles go against.
    uint32_t rank = 0;
    std::vector<uint32_t> incoming, outgoing;
  };
  uint32_t nodeFor(uint32_t variable);
  const Node *find(uint32_t variable) const;
  void solve(const std::vector<uint32_t> &component);
  bool hasPositiveCycle(const std::vector<uint32_t> &component);

  std::span<const Edge> edges;
  StageTest isAtom;
  std::unordered_map<uint32_t, uint32_t> indices;
  std::vector<Node> nodes;
  /// The nodes at the two ends of each edge.
  std::vector<std::pair<uint32_t, uint32_t>> ends;
};

} // namespace subsume::nominal
