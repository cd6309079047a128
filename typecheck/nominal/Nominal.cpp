#include "typecheck/nominal/Nominal.h"

namespace subsume {

std::unique_ptr<Elaborator> makeSizedElaborator(Session &) {
  internalError("this calculus is not implemented");
}

std::unique_ptr<Elaborator> makeGuardedElaborator(Session &) {
  internalError("this calculus is not implemented");
}

std::unique_ptr<Elaborator> makeCsElaborator(Session &) {
  internalError("this calculus is not implemented");
}

std::unique_ptr<Elaborator> makeCsGuardedElaborator(Session &) {
  internalError("this calculus is not implemented");
}

std::unique_ptr<Elaborator> makeCsSizedElaborator(Session &) {
  internalError("this calculus is not implemented");
}

} // namespace subsume
