// Checks the invariants of the IR:
//  - every id is in range, and every operation has its number of operands;
//  - a function's blocks are acyclic, and each arm of a Switch has a block of
//    its own, without parameters;
//  - a variable is defined once, and its definition dominates its uses;
//  - jumps, calls and returns pass as many values as their targets take;
//  - an unboxed double stands exactly where one is expected.
// Blocks that the entry does not reach are ignored.
#pragma once

#include "ir/code/Code.h"

namespace subsume::code {

/// Throws an InternalError that names the function and the broken invariant.
void verify(const Module &module);

} // namespace subsume::code
