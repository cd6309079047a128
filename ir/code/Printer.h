// The IR as text, for `emit ir` and for tests.
#pragma once

#include "ir/code/Code.h"

#include <string>

namespace subsume::code {

std::string print(const Module &module);

} // namespace subsume::code
