// The running program, as the parts of the runtime share it.
#pragma once

#include "runtime/Interface.h"

namespace subsume::runtime {

struct Process {
  Program *program;
  int argumentCount;
  char **arguments;
};
extern Process process;

/// Flushes the output, reports a run-time error at the current top-level
/// declaration and exits with 3. Safe in a signal handler.
[[noreturn]] void fail(const char *message, const char *detail = "");
/// The same for a bug in Subsume, with the status 70.
[[noreturn]] void failInternally(const char *message, const char *detail);

} // namespace subsume::runtime
