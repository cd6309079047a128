// How each function is called. All calls are direct, so each function can have
// the cheapest convention that serves it.
#pragma once

#include "ir/code/Code.h"

namespace subsume::backend {

struct Convention {
  /// It may allocate, and so collect. It takes the allocation pointer and the
  /// top of the shadow stack as its first arguments, and returns the first.
  /// Across a call to any other function, pointers stay in registers.
  bool usesHeap = false;
  /// Functions with the same number, other than 0, lie on a cycle of tail
  /// calls. Only there does constant space depend on a jump: any other chain of
  /// tail calls is no longer than the program.
  uint32_t tailCycle = 0;
  /// A cold function off those cycles is one of C's, with one result register
  /// at most and no jumps to it or from it. LLVM's fast instruction selector
  /// knows no other kind, and the slow one costs 0.1 ms each time it is asked.
  /// The allocation pointer is that result, if the function uses the heap.
  bool isPlain = false;
};

code::Table<code::FunctionId, Convention>
chooseConventions(const code::Module &module);

} // namespace subsume::backend
