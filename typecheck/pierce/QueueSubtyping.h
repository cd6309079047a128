// Subtyping in `fmeet`: the algorithm of Pierce 4.2.8.4.
//
// The right side is taken apart first, and its domains and bounds wait in a
// queue. When only a variable is left, the left side is searched for a path
// that consumes the queue and ends in that variable. So both laws of
// distribution hold without either side being flattened.
//
// The search visits each path of the right side, and a small graph can have
// 2^40 of those. A *wide* question therefore keeps no queue: it gives each
// argument to the left side at once, which leaves a plain question that the
// memo can answer.
#pragma once

#include "typecheck/pierce/Memo.h"
#include "typecheck/pierce/Subtyping.h"

namespace subsume::pierce {

/// The arrows or the quantifiers that `type` reaches through `&` and through
/// bounds, each once: its arrowbasis or its allbasis (4.3.1.1).
std::vector<TypeId> basisOf(const TypeStore &types, TypeId type, TypeKind kind);

/// An arrow or a quantifier that accepts some argument, and what it then gives.
struct Fit {
  TypeId former, argument, result;
};

/// For an argument that `former` is known to accept.
Fit fitOf(TypeStore &types, TypeId former, TypeId argument);

/// An arrow or a quantifier with a stand-in for its argument: the domain
/// itself, or a fresh variable below the bound.
Fit openedAbove(TypeStore &types, TypeId former, uint32_t level);

/// The intersection of the results.
TypeId resultOf(TypeStore &types, std::span<const Fit> fits);

class QueueSubtyping final : public Subtyping {
public:
  QueueSubtyping(TypeStore &types, uint64_t steps,
                 QuantifierRule quantifierRule = QuantifierRule::Full)
      : Subtyping(types, steps), quantifierRule(quantifierRule) {}

  bool holds(TypeId sub, TypeId super, Fuel &fuel) override;
  // QueueReasons.cpp
  Derivation explain(TypeId sub, TypeId super) override;
  /// After a No. `show` words a type for the clash.
  Mismatch mismatch(TypeId sub, TypeId super,
                    const std::function<std::string(TypeId)> &show);
  /// After a No: the first conjunct of `super` that is not above `sub`.
  TypeId firstUnreached(TypeId sub, TypeId super);

  /// How many conjuncts flattening would list, up to a large number.
  uint32_t pathsOf(TypeId type);
  bool isTop(TypeId type) { return pathsOf(type) == 0; }
  bool isWide(TypeId sub, TypeId super);
  /// Whether `former` accepts this argument, or this opened variable.
  bool accepts(TypeKind former, TypeId domain, TypeId argument, Fuel &fuel);
  /// fitsFor(), for the evidence of a decided question.
  std::optional<std::vector<Fit>> fitsAgain(TypeId sub, const Fit &goal);

private:
  /// The parts of `sub` that accept the argument of the opened `goal`. If some
  /// stay undecided, it is parts whose results give `goal` the same answer.
  std::vector<Fit> fitsFor(TypeId sub, const Fit &goal, Fuel &fuel);
  bool holdsWide(TypeId sub, TypeId super, Fuel &fuel);

  QuantifierRule quantifierRule;
  /// Simplifying k conjuncts asks k^2 short questions, which would fill it.
  Memo<bool> memo{8};
  /// By type: one more than its paths, or 0 if they are not counted yet.
  std::vector<uint32_t> paths;
};

/// The queue of one question, and the two halves of the search. A type that is
/// passed with a position in the queue has not been substituted into: its loose
/// indices stand for the variables before that position. A path that fails, as
/// most do, then makes no new types.
class QueueSearch {
public:
  /// It opens quantifiers above `level`, which must cover both sides.
  QueueSearch(QueueSubtyping &subtyping, TypeId sub, uint32_t level);

  struct Entry {
    /// Arrow for a domain, and Forall for a variable.
    TypeKind former;
    TypeId argument;
    uint32_t variablesAfter;
  };
  std::span<const Entry> queue() const { return entries; }
  /// Moves the domain or the variable of an arrow or a quantifier to the queue.
  void push(TypeId former);
  void pop();
  /// `type`, with the variables before `position` put for its loose indices.
  TypeId close(TypeId type, size_t position);
  /// Whether `type` is an arrow or a quantifier like the entry at `position`.
  bool meetsQueue(TypeId type, size_t position) const;

  /// sub <: queue => super
  bool right(TypeId super, Fuel &fuel);
  /// Starts the search for a path that ends in this variable.
  void aimAt(TypeId variable);
  /// type <: (the queue from `position` on) => the variable aimed at
  bool left(TypeId type, size_t position, Fuel &fuel);
  /// choose(), for the evidence of a decided question.
  std::optional<uint32_t> chooseAgain(TypeId type, size_t position);

  const TypeId sub;
  TypeId goal = topType;

private:
  /// The operand of an intersection through which left() succeeds.
  std::optional<uint32_t> choose(TypeId type, size_t position, Fuel &fuel);

  QueueSubtyping &subtyping;
  TypeStore &types;
  uint32_t level;
  std::vector<Entry> entries;
  std::vector<TypeId> variables;
  /// For this queue and goal, so that a shared intersection is searched once.
  Memo<std::optional<uint32_t>> choices;
};

} // namespace subsume::pierce
