#include "typecheck/fcc/Fcc.h"

namespace subsume {

std::unique_ptr<Elaborator> makeFccElaborator(Session &) {
  internalError("this calculus is not implemented");
}

} // namespace subsume
