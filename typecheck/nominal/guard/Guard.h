// The guard condition: each recursive call takes a part of the caller's
// decreasing parameter (Frade, definition 5.1.5, figures 5.2, 8.5 and 9.3). It
// reads the text as it stands, dead branches included. Its errors have the
// class `termination`.
#pragma once

#include "typecheck/nominal/tree/Context.h"

namespace subsume::nominal {

/// Checks the group and those inside it, and records their choices.
void checkGuard(Context &context, Group &group);

/// Checks all the equations of a strongly connected component of functions.
void checkGuard(Context &context, std::span<const Global *const> functions);

} // namespace subsume::nominal
