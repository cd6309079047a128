// Typed core and coercions as text, for `emit core` and for `ask`.
#pragma once

#include "ir/core/Program.h"

#include <string>

namespace subsume::core {

std::string showProgram(const Program &program);

/// A coercion, and then one line `name = ...` for each part that it uses twice
/// or recursively. Lines past `maxLines` are counted and not shown.
std::vector<std::string>
showCoercion(const Program &program, CoercionId coercion, size_t maxLines = 60);

/// As a literal in a program.
std::string showConstant(const Constant &value);

} // namespace subsume::core
