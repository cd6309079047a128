// Zhou's three iso-recursive calculi.
#pragma once

#include "typecheck/shared/Calculus.h"

namespace subsume::iso {

Calculus isoRow();
Calculus mergeRow();
Calculus fmuRow();

} // namespace subsume::iso
