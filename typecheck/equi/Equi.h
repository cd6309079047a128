// Brandt's equi-recursive subtyping and its coercions.
#pragma once

#include "typecheck/shared/Calculus.h"

namespace subsume::equi {

Calculus equiRow();

} // namespace subsume::equi
