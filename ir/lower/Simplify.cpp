// Makes conversions cheap. Equal coercions are the same function
// (Brandt 8.3.4), so any of them may run: `c ; id = c`, `id -> id = id`, and
// `;` distributes over every former (Fig. 7.1). A recursive conversion is the
// identity if nothing that it reaches changes a value, which is a greatest
// fixed point.
#include "ir/lower/Conversions.h"

#include "support/DeepStack.h"

#include <algorithm>

namespace subsume::lowering {

namespace {

size_t indexOf(ConversionId id) { return static_cast<uint32_t>(id); }

bool keepsFields(const Conversion &rebuild) {
  uint32_t position = 0;
  return rebuild.sources.size() == rebuild.index &&
         std::all_of(rebuild.sources.begin(), rebuild.sources.end(),
                     [&](uint32_t source) { return source == position++; });
}

bool keepsTags(const Conversion &retag) {
  return std::all_of(retag.cases.begin(), retag.cases.end(),
                     [](const TagCase &one) { return one.from == one.to; });
}

} // namespace

void Conversions::settle(size_t first) {
  if (first == nodes.size())
    return;
  fusionsLeft = simplifies() ? 256 + 4 * (nodes.size() - first) : 0;
  // Fusion uncovers identities, and their removal brings steps together.
  for (int round = 0; round < 2; ++round) {
    removeIdentities(first);
    std::vector<bool> visited;
    for (size_t n = first; n < nodes.size(); ++n)
      flatten(static_cast<ConversionId>(n), first, visited);
  }
  removeIdentities(first);
  for (size_t n = nodes.size(); n-- > first;)
    for (ConversionId &part : nodes[n].parts)
      part = resolve(part);
  findFreeVariables(first);
}

/// Skips sequences of one step. A cycle of them is an identity, and is gone
/// after removeIdentities().
ConversionId Conversions::resolve(ConversionId id) const {
  for (;;) {
    const Conversion &node = (*this)[id];
    if (node.kind != ConversionKind::Sequence || node.parts.size() > 1)
      return id;
    if (node.parts.empty())
      return noConversion;
    id = node.parts[0];
  }
}

/// Whether the evidence `parts` are just the variables `binds`.
bool Conversions::passesOn(std::span<const ConversionId> parts,
                           EvidenceList binds) const {
  return std::equal(parts.begin(), parts.end(), binds.begin(), binds.end(),
                    [&](ConversionId part, EvidenceId bound) {
                      std::vector<ConversionId> steps = stepsOf(part);
                      return steps.size() == 1 &&
                             (*this)[steps[0]].kind ==
                                 ConversionKind::Hypothesis &&
                             EvidenceId{(*this)[steps[0]].index} == bound;
                    });
}

/// The conversions that must be identities for `node` to be one; nothing if it
/// cannot be.
std::optional<std::vector<ConversionId>>
Conversions::identityPremises(const Conversion &node) const {
  if (node.kind == ConversionKind::Sequence)
    return node.parts;
  if (!simplifies())
    return std::nullopt;
  if (node.kind == ConversionKind::Arrow ||
      (node.kind == ConversionKind::Rebuild && keepsFields(node)) ||
      (node.kind == ConversionKind::Retag && keepsTags(node)))
    return node.parts;
  if (node.kind == ConversionKind::Repack &&
      passesOn(std::span(node.parts).subspan(1), node.binds))
    return std::vector{node.parts[0]};
  if (node.kind == ConversionKind::Generalize) {
    std::vector<ConversionId> steps = stepsOf(node.parts[0]);
    if (!steps.empty() &&
        (*this)[steps[0]].kind == ConversionKind::Instantiate &&
        passesOn((*this)[steps[0]].parts, node.binds))
      return std::vector(steps.begin() + 1, steps.end());
  }
  return std::nullopt;
}

void Conversions::removeIdentities(size_t first) {
  size_t count = nodes.size() - first;
  std::vector<std::vector<size_t>> dependents(count);
  std::vector<bool> changes(count);
  std::vector<size_t> pending;
  auto refute = [&](size_t n) {
    if (!changes[n])
      pending.push_back(n);
    changes[n] = true;
  };
  for (size_t n = 0; n < count; ++n) {
    auto premises = identityPremises(nodes[first + n]);
    if (!premises) {
      refute(n);
      continue;
    }
    for (ConversionId premise : *premises)
      if (indexOf(premise) >= first)
        dependents[indexOf(premise) - first].push_back(n);
      else if (resolve(premise) != noConversion)
        refute(n);
  }
  while (!pending.empty()) {
    size_t n = pending.back();
    pending.pop_back();
    for (size_t dependent : dependents[n])
      refute(dependent);
  }
  for (size_t n = 0; n < count; ++n)
    if (!changes[n])
      nodes[first + n] = {};
}

void Conversions::flatten(ConversionId id, size_t first,
                          std::vector<bool> &visited) {
  if (indexOf(id) < first || at(id).kind != ConversionKind::Sequence)
    return;
  visited.resize(nodes.size() - first);
  if (visited[indexOf(id) - first])
    return;
  visited[indexOf(id) - first] = true;
  checkStackDepth();
  std::vector<ConversionId> steps;
  for (ConversionId part : at(id).parts) {
    flatten(part, first, visited);
    append(steps, part);
  }
  at(id).parts = std::move(steps);
}

void Conversions::append(std::vector<ConversionId> &steps, ConversionId step) {
  checkStackDepth();
  step = resolve(step);
  const Conversion &node = at(step);
  auto isPlain = [&](ConversionId part) {
    return at(part).kind != ConversionKind::Sequence;
  };
  if (node.kind == ConversionKind::Sequence &&
      node.parts.size() <= longestFlatSequence &&
      std::all_of(node.parts.begin(), node.parts.end(), isPlain)) {
    for (ConversionId part : node.parts)
      append(steps, part);
    return;
  }
  std::optional<ConversionId> both =
      steps.empty() ? std::nullopt : fuse(steps.back(), step);
  if (!both)
    return steps.push_back(step);
  steps.pop_back();
  append(steps, *both);
}

ConversionId Conversions::sequence(ConversionId first, ConversionId second) {
  first = resolve(first);
  second = resolve(second);
  if (first == noConversion || second == noConversion)
    return first == noConversion ? second : first;
  if (ConversionId *known = sequences.find(first, second))
    return *known;
  ConversionId id = add({.parts = {first, second}});
  sequences.set(first, second, id);
  return id;
}

std::optional<ConversionId> Conversions::fuse(ConversionId first,
                                              ConversionId second) {
  if (fusionsLeft == 0)
    return std::nullopt;
  ConversionId *known = fusions.find(first, second);
  std::optional<Conversion> node =
      known ? std::nullopt : fused(at(first), at(second));
  if (!known && !node)
    return std::nullopt;
  --fusionsLeft;
  if (known)
    return *known;
  ConversionId id = add(std::move(*node));
  fusions.set(first, second, id);
  return id;
}

std::optional<Conversion> Conversions::fused(const Conversion &first,
                                             const Conversion &second) {
  if (first.kind == ConversionKind::Arrow &&
      second.kind == ConversionKind::Arrow)
    return Conversion{.kind = ConversionKind::Arrow,
                      .parts = {sequence(second.parts[0], first.parts[0]),
                                sequence(first.parts[1], second.parts[1])},
                      .source = first.source,
                      .target = second.target};

  if (first.kind == ConversionKind::Retag &&
      second.kind == ConversionKind::Retag) {
    Conversion both{ConversionKind::Retag};
    for (TagCase one : first.cases)
      if (const TagCase *next = second.caseFrom(one.to)) {
        both.cases.push_back({one.from, next->to, one.arity,
                              static_cast<uint32_t>(both.parts.size())});
        for (uint32_t n = 0; n < one.arity; ++n)
          both.parts.push_back(sequence(first.parts[one.firstPart + n],
                                        second.parts[next->firstPart + n]));
      }
    return both;
  }

  bool rebuilds = first.kind == ConversionKind::Rebuild;
  if (!rebuilds && first.kind != ConversionKind::Fan)
    return std::nullopt;
  if (second.kind == ConversionKind::Select) {
    Conversion both{.parts = {first.parts[second.index]}};
    if (rebuilds)
      both.parts.insert(both.parts.begin(),
                        add({.kind = ConversionKind::Select,
                             .index = first.sources[second.index]}));
    return both;
  }
  if (second.kind != ConversionKind::Rebuild)
    return std::nullopt;
  Conversion both{.kind = first.kind, .index = first.index};
  for (uint32_t source : second.sources) {
    both.parts.push_back(
        sequence(first.parts[source], second.parts[both.parts.size()]));
    if (rebuilds)
      both.sources.push_back(first.sources[source]);
  }
  return both;
}

/// A least fixed point, since conversions may be recursive.
void Conversions::findFreeVariables(size_t first) {
  size_t count = nodes.size() - first;
  std::vector<std::vector<size_t>> users(count);
  std::deque<size_t> pending;
  std::vector<bool> isPending(count, true);
  for (size_t n = count; n-- > 0;) {
    pending.push_back(n);
    for (ConversionId part : nodes[first + n].parts)
      if (indexOf(part) >= first)
        users[indexOf(part) - first].push_back(n);
  }
  for (; !pending.empty(); pending.pop_front()) {
    size_t n = pending.front();
    isPending[n] = false;
    Conversion &node = nodes[first + n];
    std::vector<EvidenceId> free;
    if (node.kind == ConversionKind::Hypothesis ||
        node.kind == ConversionKind::Supply)
      free.push_back(EvidenceId{node.index});
    for (ConversionId part : node.parts)
      free.insert(free.end(), at(part).free.begin(), at(part).free.end());
    std::sort(free.begin(), free.end());
    free.erase(std::unique(free.begin(), free.end()), free.end());
    for (EvidenceId bound : node.binds)
      std::erase(free, bound);
    if (free == node.free)
      continue;
    node.free = std::move(free);
    for (size_t user : users[n])
      if (!isPending[user]) {
        isPending[user] = true;
        pending.push_back(user);
      }
  }
}

} // namespace subsume::lowering
