#include "typecheck/iso/Iso.h"

namespace subsume {

std::unique_ptr<Elaborator> makeIsoElaborator(Session &) {
  internalError("this calculus is not implemented");
}

std::unique_ptr<Elaborator> makeMergeElaborator(Session &) {
  internalError("this calculus is not implemented");
}

std::unique_ptr<Elaborator> makeFmuElaborator(Session &) {
  internalError("this calculus is not implemented");
}

} // namespace subsume
