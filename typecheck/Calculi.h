// The table of calculi. It is the only place that knows their names.
#pragma once

#include "typecheck/shared/Calculus.h"

namespace subsume {

std::span<const Calculus> calculi();
/// Null if there is none of that name.
const Calculus *findCalculus(std::string_view name);

} // namespace subsume
