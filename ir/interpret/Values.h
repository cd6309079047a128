// The values that the interpreter shares with the reducer.
#pragma once

#include "ir/values/Heap.h"

namespace subsume::interpreter {

using values::Failure;
using values::Heap;
using values::Kind;
using values::Object;
using values::Value;

} // namespace subsume::interpreter
