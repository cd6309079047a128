// Frade's own algorithm for constructor subtyping, for comparison. It labels
// each constructor and `case` with a datatype in every possible way (8.5.6),
// infers the atomic constraints of each labelling (figure 8.14), and tries
// every assignment (figure 8.16). It shares no search with the default.
#pragma once

#include "typecheck/nominal/tree/Context.h"
#include "typecheck/shared/Answer.h"

namespace subsume::nominal {

/// Whether a group whose shapes are known has a typing, stages aside. The
/// answer is Unknown if it has a nested or typed pattern, or if the fuel runs
/// out.
ClaimAnswer typeByLabelling(Context &context, Group &group);

struct Algorithm {
  std::string_view name;
  ClaimAnswer (*type)(Context &, Group &);
};

inline constexpr Algorithm algorithms[] = {{"labelling", typeByLabelling}};

} // namespace subsume::nominal
