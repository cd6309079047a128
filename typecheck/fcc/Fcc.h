// Cretin and Rémy's System F with coercion constraints.
#pragma once

#include "typecheck/shared/Elaborator.h"

namespace subsume {

std::unique_ptr<Elaborator> makeFccElaborator(Session &session);

} // namespace subsume
