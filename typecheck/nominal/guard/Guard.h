// The guard condition: each recursive call takes a part of the caller's
// decreasing parameter (Frade, definition 5.1.5, figures 5.2, 8.5 and 9.3). It
// reads the text as it stands, dead branches included. Its errors have the
// class `termination`.
#pragma once

#include "typecheck/nominal/tree/Context.h"

namespace subsume::nominal {

/// Checks the group and those inside it, and records their choices. Only the
/// recursive fields of a constructor are smaller than its value.
void guardByRecursiveFields(Context &context, Group &group);
/// The same for strictly positive datatypes, where each field and each
/// component is smaller.
void guardByAllParts(Context &context, Group &group);
/// By all parts, for a strongly connected component of functions.
void guardEquations(Context &context, std::span<const Global *const> functions);

} // namespace subsume::nominal
