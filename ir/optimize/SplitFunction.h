#pragma once

#include "ir/code/Code.h"

namespace subsume::code {

/// Spreads the body of a function over new functions of bounded size.
void splitFunction(Module &module, FunctionId id);

} // namespace subsume::code
