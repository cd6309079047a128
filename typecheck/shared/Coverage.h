// Whether patterns cover a type, and which of them can never be taken.
#pragma once

#include "ir/core/Terms.h"
#include "typecheck/shared/Session.h"

namespace subsume {

/// What a calculus tells the algorithm about its types. It is asked only where
/// a pattern looks, so recursive types are unfolded no further than that.
class CoverageTypes {
public:
  virtual ~CoverageTypes() = default;
  /// What a pattern of this form (a Tuple, a Construct or Among, or a Literal)
  /// sees of `type`: a Tuple, Variant, Data or base type, or anything else if
  /// only a variable can cover it.
  virtual TypeId viewedBy(TypeId type, const core::Pattern &pattern) = 0;
  /// Whether a column of this type is covered even by no row.
  virtual bool isEmpty(TypeId) { return false; }
};

struct Coverage {
  /// A value for each column, which no row matches, as patterns.
  std::optional<std::vector<std::string>> missing;
  /// For each row, whether some value takes it.
  std::vector<bool> isReachable;
};

/// Reads only the forms of the patterns: not their types, nor their coercions.
/// A row with a constructor that the column's type lacks matches nothing.
/// Past a fixed number of steps it is an error of class `limit`, at `span`.
Coverage
checkCoverage(TypeStore &types, CoverageTypes &calculus, TypeList columns,
              const std::vector<std::vector<const core::Pattern *>> &rows,
              Span span);

} // namespace subsume
