#include "support/Interrupt.h"

#include "support/DeepStack.h"

namespace subsume {

volatile std::sig_atomic_t interruptIsPending = 0;

namespace {

volatile std::sig_atomic_t stopsRecursion = 0;

void setStackLimit(uintptr_t limit) {
  static_cast<volatile uintptr_t &>(deepStackLimit) = limit;
}

/// Only the thread of the deep stack takes signals.
void noteInterrupt(int) {
  interruptIsPending = 1;
  if (stopsRecursion)
    setStackLimit(UINTPTR_MAX);
}

} // namespace

void catchInterrupts() {
  // Without SA_RESTART, so that a wait for the terminal ends.
  struct sigaction action{};
  action.sa_handler = noteInterrupt;
  sigaction(SIGINT, &action, nullptr);
}

bool takeInterrupt() {
  bool was = interruptIsPending != 0;
  interruptIsPending = 0;
  return was;
}

InterruptibleRecursion::InterruptibleRecursion()
    : realLimit(static_cast<volatile uintptr_t &>(deepStackLimit)) {
  stopsRecursion = 1;
  if (interruptIsPending)
    setStackLimit(UINTPTR_MAX);
}

InterruptibleRecursion::~InterruptibleRecursion() {
  stopsRecursion = 0;
  setStackLimit(realLimit);
}

} // namespace subsume
