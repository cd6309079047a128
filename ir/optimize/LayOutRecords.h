#pragma once

#include "ir/optimize/Flow.h"

namespace subsume::code {

/// Turns every Record into a Block, and every Select into a load.
void layOutRecords(Module &module, Flow &flow);

} // namespace subsume::code
