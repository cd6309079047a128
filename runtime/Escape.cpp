// Non-local exit. A token is the address of a jump buffer on the stack. It is
// even, so the collector takes it for an integer.
#include "runtime/Interface.h"

#include <csetjmp>

namespace subsume::runtime {

Value subsumeEscape(void (*body)(Value, Value), Value argument) {
  jmp_buf target;
  if (_setjmp(target) == 0)
    body(argument, reinterpret_cast<Value>(&target));
  return fromInt(0);
}

Value subsumeLeave(Value token) {
  _longjmp(*reinterpret_cast<jmp_buf *>(token), 1);
}

} // namespace subsume::runtime
