// Zhou's three iso-recursive calculi.
#pragma once

#include "typecheck/shared/Elaborator.h"

namespace subsume {

std::unique_ptr<Elaborator> makeIsoElaborator(Session &session);
std::unique_ptr<Elaborator> makeMergeElaborator(Session &session);
std::unique_ptr<Elaborator> makeFmuElaborator(Session &session);

} // namespace subsume
