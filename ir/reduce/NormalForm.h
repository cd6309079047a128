// `ask normal`: strong reduction of a checked term, with its types erased.
#pragma once

#include "ir/core/Program.h"

#include <string>

namespace subsume {

/// The normal form, in the syntax of the source. Past `maxSteps` reductions it
/// is an error of class `limit`.
std::string showNormalForm(core::Program &program, const core::Term &term,
                           uint64_t maxSteps);

} // namespace subsume
