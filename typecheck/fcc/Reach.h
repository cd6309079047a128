// The types that a type reaches through hypotheses, in breadth-first order.
// This is the only transitivity (CoerTrans) that the search has, and it takes
// no hypothesis apart (§6.1). The queue grows only as far as it is read.
#pragma once

#include "typecheck/fcc/Search.h"

namespace subsume::fcc {

class Reach {
public:
  /// With a `target`, it skips the hypotheses that are not relevant to it.
  Reach(Search &search, TypeId start, std::optional<TypeId> target);

  /// Whether the queue has this position. Position 0 holds the start.
  bool has(size_t position);
  TypeId operator[](size_t position) const { return queue[position].type; }
  /// The links and hypotheses from the start to there, to be composed.
  std::vector<const Proof *> pathTo(size_t position) const;
  /// Whether its right side can lead to the target, by heads alone.
  bool isRelevant(const Hypothesis &hypothesis) {
    return !targetHead || leadsToTarget(hypothesis.rightHead);
  }

private:
  struct Reached {
    TypeId type;
    size_t from = 0;
    const Proof *link = nullptr, *hypothesis = nullptr;
  };
  void tryToFire(const Hypothesis &hypothesis);
  bool addMeet();
  bool leadsToTarget(Head start);

  Search &search;
  Context &context;
  std::optional<Head> targetHead;
  std::vector<Reached> queue;
  std::unordered_set<TypeId> queued;
  /// How many types of the queue have been taken up, and the hypotheses that
  /// remain to be tried from the last of them, the oldest last.
  size_t visited = 0;
  std::vector<uint32_t> untried;
};

} // namespace subsume::fcc
