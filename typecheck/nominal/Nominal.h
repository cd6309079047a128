// Frade's five calculi of datatypes: termination, and constructor subtyping.
#pragma once

#include "typecheck/shared/Elaborator.h"

namespace subsume {

std::unique_ptr<Elaborator> makeSizedElaborator(Session &session);
std::unique_ptr<Elaborator> makeGuardedElaborator(Session &session);
std::unique_ptr<Elaborator> makeCsElaborator(Session &session);
std::unique_ptr<Elaborator> makeCsGuardedElaborator(Session &session);
std::unique_ptr<Elaborator> makeCsSizedElaborator(Session &session);

} // namespace subsume
