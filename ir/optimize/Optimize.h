// The whole-program optimiser: the passes, in their order.
#pragma once

#include "ir/code/Code.h"

namespace subsume::code {

struct OptimizeOptions {
  /// 0 to 3. Level 0 runs only the passes that the back end depends on.
  int level = 2;
  /// Verifies the input, and the IR after each pass. A failure is an
  /// InternalError that names the pass.
  bool verify = false;
};

/// Every module goes through this once, at any level, before the back end. Call
/// it on the deep stack.
void optimize(Module &module, const OptimizeOptions &options);

} // namespace subsume::code
