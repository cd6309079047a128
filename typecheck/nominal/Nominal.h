// Frade's five calculi of datatypes: termination, and constructor subtyping.
#pragma once

#include "typecheck/shared/Calculus.h"

namespace subsume::nominal {

Calculus sizedRow();
Calculus guardedRow();
Calculus csRow();
Calculus csGuardedRow();
Calculus csSizedRow();

} // namespace subsume::nominal
