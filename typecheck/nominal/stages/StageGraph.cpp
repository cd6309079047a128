#include "typecheck/nominal/stages/StageGraph.h"

#include "support/Components.h"

#include <set>
#include <unordered_set>

namespace subsume::nominal {
namespace {

/// Offsets can double with each definition. One that passes this becomes inf,
/// and a weight never falls below its opposite: both only raise a solution.
constexpr int64_t maxOffset = int64_t{1} << 60;

uint32_t joinBases(uint32_t one, uint32_t other) {
  return one == zeroStage                     ? other
         : other == zeroStage || other == one ? one
                                              : infiniteStage;
}

} // namespace

uint32_t StageGraph::nodeFor(uint32_t variable) {
  auto [entry, isNew] = indices.try_emplace(variable, nodes.size());
  if (isNew) {
    bool isFixed = variable < firstStageVariable || isAtom(variable);
    nodes.push_back({variable, isFixed, variable == infiniteStage,
                     isFixed ? variable : zeroStage});
  }
  return entry->second;
}

const StageGraph::Node *StageGraph::find(uint32_t variable) const {
  auto entry = indices.find(variable);
  return entry == indices.end() ? nullptr : &nodes[entry->second];
}

StageGraph::StageGraph(std::span<const Edge> edges, StageTest isAtom)
    : edges(edges), isAtom(std::move(isAtom)) {
  for (const Edge &edge : edges) {
    uint32_t from = nodeFor(edge.from), to = nodeFor(edge.to);
    nodes[from].outgoing.push_back(ends.size());
    nodes[to].incoming.push_back(ends.size());
    ends.emplace_back(from, to);
  }
  NodeLists successors(nodes.size());
  for (auto [from, to] : ends)
    if (!nodes[to].isAtom)
      successors[from].push_back(to);
  NodeLists components = stronglyConnected(successors);
  uint32_t rank = 0;
  for (size_t i = components.size(); i-- > 0;) {
    for (uint32_t node : components[i])
      nodes[node].rank = rank++;
    if (!nodes[components[i][0]].isAtom)
      solve(components[i]);
  }
}

/// Raises the offsets of the component to their least values, if they have any.
bool StageGraph::hasPositiveCycle(const std::vector<uint32_t> &component) {
  // A node's parent is the one that last raised it. A cycle of parents has
  // positive weight, and shows long before Bellman-Ford's last round.
  constexpr uint32_t none = ~uint32_t{0};
  const uint32_t firstRank = nodes[component[0]].rank;
  std::vector<uint32_t> parents(component.size(), none), walker;
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t i = 0; i < component.size(); ++i) {
      Node &node = nodes[component[i]];
      for (uint32_t edge : node.incoming) {
        const Node &from = nodes[ends[edge].first];
        if (from.offset + edges[edge].weight <= node.offset)
          continue;
        node.offset = from.offset + edges[edge].weight;
        if (node.offset > maxOffset)
          return true;
        parents[i] = from.rank >= firstRank ? from.rank - firstRank : none;
        changed = true;
      }
    }
    walker.assign(component.size(), none);
    for (uint32_t start = 0; changed && start < component.size(); ++start) {
      uint32_t next = start;
      for (; next != none && walker[next] == none; next = parents[next])
        walker[next] = start;
      if (next != none && walker[next] == start)
        return true;
    }
  }
  return false;
}

void StageGraph::solve(const std::vector<uint32_t> &component) {
  uint32_t base = zeroStage;
  bool isUnbounded = false;
  for (uint32_t node : component)
    for (uint32_t edge : nodes[node].incoming) {
      base = joinBases(base, nodes[ends[edge].first].base);
      isUnbounded |= nodes[ends[edge].first].isUnbounded;
    }
  isUnbounded = isUnbounded || hasPositiveCycle(component);
  for (uint32_t node : component) {
    nodes[node].base = isUnbounded ? infiniteStage : base;
    nodes[node].isUnbounded = isUnbounded;
    if (isUnbounded)
      nodes[node].offset = 0;
  }
}

Mark StageGraph::valueOf(uint32_t variable) const {
  const Node *node = find(variable);
  if (!node)
    return {variable < firstStageVariable || isAtom(variable) ? variable
                                                              : zeroStage};
  return {node->base, node->base == infiniteStage ? 0 : node->offset};
}

Mark StageGraph::brought(const Edge &edge, int64_t extra) const {
  Mark value = valueOf(edge.from);
  if (value.variable != infiniteStage)
    value.offset = std::max<int64_t>(value.offset + edge.weight + extra, 0);
  return value;
}

bool StageGraph::bringsAtMost(const Edge &edge, uint32_t bound) const {
  Mark value = brought(edge);
  return value == Mark{bound} || value == Mark{zeroStage};
}

bool StageGraph::isUnbounded(uint32_t variable) const {
  const Node *node = find(variable);
  return node && node->isUnbounded;
}

std::vector<const Edge *> StageGraph::edgesInto(uint32_t variable) const {
  std::vector<const Edge *> found;
  if (const Node *node = find(variable))
    for (uint32_t edge : node->incoming)
      found.push_back(&edges[edge]);
  return found;
}

std::vector<uint32_t> StageGraph::variables() const {
  std::vector<uint32_t> found;
  for (const Node &node : nodes)
    if (node.variable >= firstStageVariable)
      found.push_back(node.variable);
  return found;
}

std::optional<Edge> StageGraph::lowerBound(uint32_t variable) const {
  std::optional<Edge> bound;
  for (const Edge *edge : edgesInto(variable)) {
    const Node &from = *find(edge->from);
    int64_t weight = from.offset + edge->weight;
    if (from.isUnbounded || weight > maxOffset)
      return Edge{infiniteStage, variable,   0,
                  edge->slack,   edge->term, edge->call};
    if (weight > (bound ? bound->weight : 0))
      bound = {zeroStage,   variable,   weight,
               edge->slack, edge->term, edge->call};
  }
  return bound;
}

std::vector<Edge> StageGraph::pathsFrom(uint32_t source,
                                        const StageTest &isKept) const {
  const Node *start = find(source);
  if (!start || start->isUnbounded)
    return {};
  // Both are keyed by rank, so an acyclic part is visited once.
  std::map<uint32_t, Edge> heaviest;
  std::map<uint32_t, const Node *> pending;
  auto extend = [&](const Node &node, const Edge &path) {
    for (uint32_t index : node.outgoing) {
      const Edge &edge = edges[index];
      const Node &next = nodes[ends[index].second];
      Edge longer{
          source,
          edge.to,
          std::clamp(path.weight + edge.weight, -maxOffset, 2 * maxOffset),
          edge.slack,
          path.term ? path.term : edge.term,
          edge.call ? edge.call : path.call};
      if (next.isUnbounded || (edge.to == source && longer.weight <= 0))
        continue;
      auto [known, isNew] = heaviest.try_emplace(next.rank, longer);
      if (!isNew && known->second.weight >= longer.weight)
        continue;
      known->second = longer;
      if (!next.isAtom)
        pending[next.rank] = &next;
    }
  };
  extend(*start, {source, source});
  while (!pending.empty()) {
    const Node &node = *pending.begin()->second;
    pending.erase(pending.begin());
    extend(node, Edge(heaviest.at(node.rank)));
  }
  std::vector<Edge> paths;
  for (const auto &[rank, path] : heaviest)
    if (isKept(path.to))
      paths.push_back(path);
  return paths;
}

std::vector<const Edge *>
StageGraph::traceBack(const Edge &last,
                      const std::function<bool(const Edge &)> &isStart) const {
  std::vector<std::pair<const Edge *, size_t>> reached{{&last, 0}};
  std::unordered_set<uint32_t> seen;
  for (size_t next = 0; next < reached.size(); ++next) {
    const Edge &edge = *reached[next].first;
    if (isStart(edge)) {
      std::vector<const Edge *> path{&edge};
      for (size_t step = next; step > 0; path.push_back(reached[step].first))
        step = reached[step].second;
      std::reverse(path.begin(), path.end());
      return path;
    }
    if (!find(edge.from)->isAtom && seen.insert(edge.from).second)
      for (const Edge *earlier : edgesInto(edge.from))
        reached.emplace_back(earlier, next);
  }
  return {};
}

} // namespace subsume::nominal
