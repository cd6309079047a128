// Constant folding.
#pragma once

#include "ir/code/Code.h"

#include <optional>

namespace subsume::code {

/// The result, if the operands alone decide it. An operation that would fail is
/// left to do so when it runs.
std::optional<Atom> fold(const Module &module, const Instruction &instruction);

} // namespace subsume::code
