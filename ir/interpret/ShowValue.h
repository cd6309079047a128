// What `print` writes: a value, as its static type shows it.
#pragma once

#include "ir/core/Program.h"
#include "ir/interpret/Values.h"

#include <iosfwd>

namespace subsume::interpreter {

/// Writes no line end. Uses no stack, however deep the value is.
void showValue(std::ostream &output, core::Program &program, Value value,
               TypeId type);

} // namespace subsume::interpreter
