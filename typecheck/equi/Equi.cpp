#include "typecheck/equi/Equi.h"

namespace subsume {

std::unique_ptr<Elaborator> makeEquiElaborator(Session &) {
  internalError("this calculus is not implemented");
}

} // namespace subsume
