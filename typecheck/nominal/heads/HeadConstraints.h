// The four kinds of constraint on heads, each as the way that it propagates.
#pragma once

#include "typecheck/nominal/heads/HeadTypes.h"

namespace subsume::nominal {

/// `lower <= upper`.
Constraint orderConstraint(HeadTypes &heads, Unknown lower, Unknown upper);

struct Column {
  Unknown unknown;
  /// One value for each row.
  std::vector<Value> cells;
};
/// The unknowns have the values of some one row.
Constraint tableConstraint(std::vector<Column> columns);

/// Decides `isLive` by `fit`, and gives a live pattern's variables their types.
/// In a `case`, but not in an equation, a part may be dead only in its family.
Constraint
fitConstraint(HeadTypes &heads, const Pattern &pattern, const Marked *scrutinee,
              Unknown isLive, bool isInCase,
              const std::unordered_map<const Local *, const Marked *> &locals);

/// The branches of `match` cover the scrutinee. It waits for `tested`.
Constraint coverageConstraint(HeadTypes &heads, const Expr &match,
                              const Marked *scrutinee,
                              std::vector<Unknown> tested);

} // namespace subsume::nominal
