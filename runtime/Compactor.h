// The major collection.
#pragma once

#include "runtime/Value.h"

#include <initializer_list>
#include <span>

namespace subsume::runtime {

using Roots = std::initializer_list<std::span<Value>>;

/// Slides the objects of `space` that the roots reach to its start, and gives
/// the words then in use. Unless `insists`, it moves nothing if next to nothing
/// would be gained.
size_t compact(std::span<Value> space, Roots roots, bool insists = false);

} // namespace subsume::runtime
