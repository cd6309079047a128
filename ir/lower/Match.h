// Patterns to decision trees (Maranget, "Compiling Pattern Matching to Good
// Decision Trees"). A tree can be exponential in the size of its patterns, so
// rows are copied into subtrees only within a budget. Past it, the rows that do
// not test a value are tried after those that do have failed.
#pragma once

#include "ir/lower/Conversions.h"

namespace subsume::lowering {

/// Where a branch of a `case` starts.
struct BranchEntry {
  /// Its parameters are the variables.
  BlockId block;
  std::vector<core::VariableId> variables;
};

struct MatchContext {
  Output &output;
  Layout &layout;
  Conversions &conversions;
  Builder &builder;
  /// Applies the coercion of a Coerce pattern.
  std::function<Atom(const core::Pattern &, Atom)> view;
};

/// Ends the current block. A branch that is never taken has no entry.
std::vector<std::optional<BranchEntry>>
compileMatch(const MatchContext &context, Atom subject,
             std::span<const core::Branch> branches);

} // namespace subsume::lowering
