// Guessing the types at which to instantiate blocks. The paper leaves the
// choice of CoerInst open; here a variable is tried at the parts of the goal
// that it stands against, then at its witness, and then at Bot and Top.
#pragma once

#include "support/PairTable.h"
#include "typecheck/fcc/Find.h"

namespace subsume::fcc {

class Guess {
public:
  explicit Guess(Finder &finder);

  /// Makes the variables of a binder's block unknowns, and gives them.
  std::vector<TypeId> addBlock(TypeId binder);
  /// Looks for what the unknowns of `pattern` stand against in `type`.
  void match(TypeId pattern, TypeId type) { walk(pattern, type, 0); }

  /// Moves to the next choice, or to the first; false after the last.
  bool advance();
  /// A type for each unknown, in order.
  const std::vector<TypeId> &choice() const { return chosen; }

private:
  struct Unknown {
    TypeId variable;
    std::optional<TypeId> witness;
    /// First its finds, and then all its candidates.
    std::vector<TypeId> candidates;
    size_t current = 0;
  };

  bool hasUnknown(TypeId type) const { return types[type].level > openedLevel; }
  TypeId opened(TypeId type, TypeId binder);
  void walk(TypeId pattern, TypeId type, unsigned unfoldings);
  void walkAll(TypeList patterns, TypeList others, unsigned unfoldings);
  void walkBinders(TypeId pattern, TypeId type, unsigned unfoldings);
  void walkComponents(TypeId pattern, TypeId type, unsigned unfoldings);
  void gatherCandidates();
  void choose();

  Finder &finder;
  Forms &forms;
  TypeStore &types;
  Fuel &fuel;
  /// It stands for every variable that the walk opens. Its level is above that
  /// of the goal's variables and below that of the unknowns, so the level of a
  /// type tells which of the three it has.
  TypeId openedVariable;
  uint32_t openedLevel;
  /// Whether the walk is under a `pi` with propositions, which a find leaves.
  bool isUnderHypotheses = false;
  std::vector<Unknown> unknowns;
  std::unordered_map<TypeId, size_t> positionOf;
  std::vector<TypeId> propositions, allFinds, chosen;
  /// For each pair, a bit for each number of unfoldings that it was met after.
  PairTable<uint8_t> walked;
};

} // namespace subsume::fcc
