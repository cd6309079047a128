#include "typecheck/fmeet/Fmeet.h"

namespace subsume {

std::unique_ptr<Elaborator> makeFsubElaborator(Session &) {
  internalError("this calculus is not implemented");
}

std::unique_ptr<Elaborator> makeFmeetElaborator(Session &) {
  internalError("this calculus is not implemented");
}

} // namespace subsume
