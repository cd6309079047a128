// The check that follows each major collection under SUBSUME_GC_STRESS.
#pragma once

#include "base/Memory.h"
#include "runtime/Compactor.h"

namespace subsume::runtime {

/// What is wrong with `space` and its roots, or null. It must be a row of well
/// formed objects, and a pointer into any of `regions` must lead to one of
/// them.
const char *findHeapFault(std::span<Value> space, Roots roots,
                          std::initializer_list<base::Region> regions);

} // namespace subsume::runtime
