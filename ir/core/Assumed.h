// A constant that is only assumed has no value, so nothing that depends on it
// can run.
#pragma once

#include "ir/core/Program.h"

namespace subsume::core {

/// Throws an error of class `assumed` if a `print` from item `first` on
/// depends on an assumed constant.
void requireRunnable(const Program &program, size_t first = 0);

/// Makes a program ready to run or to lower: checks it with requireRunnable(),
/// and drops the assumptions and the definitions that depend on them.
void dropAssumptions(Program &program);

} // namespace subsume::core
