// The major collection.
#pragma once

#include "runtime/Value.h"

#include <initializer_list>
#include <span>

namespace subsume::runtime {

/// Slides the objects of `space` that the roots reach to its start, unless next
/// to nothing would be gained, and gives the words then in use.
size_t compact(std::span<Value> space,
               std::initializer_list<std::span<Value>> roots);

} // namespace subsume::runtime
