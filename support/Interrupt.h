// Ctrl-C in an interactive session, which stops an entry and not the process.
#pragma once

#include <csignal>
#include <cstdint>

namespace subsume {

/// No std::exception, so that nothing takes it for an error and goes on.
struct Interrupted {};

/// From now on, Ctrl-C is only noted. Call this on the deep stack.
void catchInterrupts();
/// Whether there has been one since the last call.
bool takeInterrupt();

extern volatile std::sig_atomic_t interruptIsPending;

/// A loop that may never end calls this where it is safe to stop.
inline void checkInterrupt() {
  if (interruptIsPending)
    throw Interrupted();
}

/// While one lives, Ctrl-C makes the deep stack seem exhausted. That ends every
/// search and recursion of the checker, none of which need know of interrupts.
/// What they conclude is then worthless, so follow with checkInterrupt().
class InterruptibleRecursion {
public:
  InterruptibleRecursion();
  InterruptibleRecursion(const InterruptibleRecursion &) = delete;
  InterruptibleRecursion &operator=(const InterruptibleRecursion &) = delete;
  ~InterruptibleRecursion();

private:
  uintptr_t realLimit;
};

} // namespace subsume
