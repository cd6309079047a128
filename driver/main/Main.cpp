// The process: its stack, its signals and its exit status.

#include "driver/Console.h"
#include "driver/main/CommandLine.h"
#include "support/DeepStack.h"
#include "support/HugePages.h"

#include <array>
#include <csignal>
#include <unistd.h>

using namespace subsume::driver;

namespace {

void reportCrash(int signal) {
  writeError(signal == SIGABRT
                 ? "subsume: internal error: aborted\n"
                 : "subsume: internal error: invalid operation\n");
  writeError(bugNotice);
  _exit(Bug);
}

/// Leaves alone a signal that has a handler, which is a sanitizer's.
void reportCrashes() {
  // The handler has its own stack, in case the crash is the end of this one.
  static std::array<char, size_t{1} << 16> memory;
  stack_t stack{};
  sigaltstack(nullptr, &stack);
  if (stack.ss_flags == SS_DISABLE) {
    stack = {.ss_sp = memory.data(), .ss_flags = 0, .ss_size = memory.size()};
    sigaltstack(&stack, nullptr);
  }
  for (int signal : {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP}) {
    struct sigaction action{};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler != SIG_DFL)
      continue;
    action.sa_handler = reportCrash;
    action.sa_flags = SA_ONSTACK;
    sigaction(signal, &action, nullptr);
  }
}

} // namespace

int main(int argc, char **argv) {
  // A closed pipe or a file that may not grow is then an error of `write`.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  subsume::preferHugeHeapPages();
  return reportingFailures([&] {
    return subsume::runOnDeepStack([&] {
      reportCrashes();
      return runCommandLine({argv + 1, argv + argc});
    });
  });
}
