// Pierce's bounded quantification, without and with intersections.
#pragma once

#include "typecheck/shared/Elaborator.h"

namespace subsume {

std::unique_ptr<Elaborator> makeFsubElaborator(Session &session);
std::unique_ptr<Elaborator> makeFmeetElaborator(Session &session);

} // namespace subsume
