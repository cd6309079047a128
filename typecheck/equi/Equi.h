// Brandt's equi-recursive subtyping and its coercions.
#pragma once

#include "typecheck/shared/Elaborator.h"

namespace subsume {

std::unique_ptr<Elaborator> makeEquiElaborator(Session &session);

} // namespace subsume
