#include "ir/reduce/NormalForm.h"

namespace subsume {

std::string showNormalForm(core::Program &, const core::Term &, uint64_t) {
  internalError("strong reduction is not implemented");
}

} // namespace subsume
