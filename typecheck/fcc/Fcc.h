// Cretin and Rémy's System F with coercion constraints.
#pragma once

#include "typecheck/shared/Calculus.h"

namespace subsume::fcc {

Calculus fccRow();

} // namespace subsume::fcc
