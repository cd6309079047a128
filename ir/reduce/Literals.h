// Operators and built-in functions on literals, as the interpreter runs them.
#pragma once

#include "ir/core/Program.h"

namespace subsume::reduce {

/// The result, or null if the operation would fail, depends on the world, or
/// does not take such operands.
const core::Term *operateOnLiterals(core::Program &program,
                                    const core::Operation &operation,
                                    std::span<const core::Constant> operands);

/// An Int equals the Real of the same value.
bool areEqual(const core::Constant &left, const core::Constant &right);

} // namespace subsume::reduce
