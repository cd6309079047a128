// When a recursive function of a nominal calculus unfolds.
//
// The thesis unfolds `rec` when its first argument starts with a constructor
// (Frade Def. 3.2.8, 8.1.7), and `fun` when an equation matches (Def. 9.1.13).
// Here any argument may be the one that decreases, an equation may go on
// matching with a `case`, and `cs` may recurse on numbers. So a call also waits
// for whatever keeps its own recursive calls from unfolding for ever.
#pragma once

#include "ir/reduce/Globals.h"

#include <unordered_set>

namespace subsume::reduce {

struct Unfolding {
  /// What must have a value: a constructor, tuple, literal or function.
  struct Awaited {
    std::optional<uint32_t> argument;
    /// Of an equation's patterns.
    std::vector<core::VariableId> variables;
  };

  uint32_t argumentCount = 0;
  /// For each equation of a `fun`. A `rec` function has one.
  std::vector<Awaited> awaited;
  /// The `if`s and `case`s that must not be stuck, since they alone stop a
  /// recursion whose argument does not shrink.
  std::unordered_set<const core::Term *> exitTests;
};

class Unfoldings {
public:
  explicit Unfoldings(const Globals &globals) : globals(globals) {}

  /// `group` is the bindings that were declared together with `binding`.
  const Unfolding &of(const core::Binding &binding,
                      std::span<const core::Binding> group);

private:
  void addFunctionsFrom(const core::Binding &function);

  const Globals &globals;
  std::unordered_map<const core::Binding *, Unfolding> known;
  /// The top-level definitions whose components have been found.
  std::unordered_set<core::VariableId> visited;
};

} // namespace subsume::reduce
