// The runtime's functions, by the names that generated code calls them.
#pragma once

#include <cstdint>
#include <span>

namespace subsume::backend {

struct RuntimeFunction {
  const char *name;
  uintptr_t address;
};

std::span<const RuntimeFunction> runtimeFunctions();

} // namespace subsume::backend
