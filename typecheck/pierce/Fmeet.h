// Pierce's bounded quantification, without and with intersections.
#pragma once

#include "typecheck/shared/Calculus.h"

namespace subsume::pierce {

Calculus fsubRow();
Calculus fmeetRow();

} // namespace subsume::pierce
