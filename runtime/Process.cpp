// Starts and ends a program. It runs on a thread with a large stack of its own.
// That stack and the shadow stack each end in a guard, and the fault on a guard
// becomes a run-time error, as does the trap with which generated code fails.
#include "runtime/Process.h"

#include "base/Descriptors.h"
#include "runtime/Heap.h"
#include "runtime/Stats.h"
#include "runtime/Streams.h"

#include <algorithm>
#include <csignal>
#include <iterator>
#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

namespace subsume::runtime {

using namespace base;

Process process;

namespace {

constexpr int runtimeErrorStatus = 3, internalErrorStatus = 70;
/// Larger than any frame: the optimiser splits huge functions.
constexpr size_t guardBytes = mebibyte;
/// The thread library keeps its own data at the top of the stack.
constexpr size_t threadDataBytes = 256 * kibibyte;
constexpr size_t signalStackBytes = 256 * kibibyte;

constexpr int handledSignals[] = {SIGSEGV, SIGBUS,  SIGILL,
                                  SIGTRAP, SIGPIPE, SIGXFSZ};
struct sigaction previousActions[std::size(handledSignals)];

Region stackGuard, shadowGuard;
alignas(16) char signalStack[signalStackBytes];

const char *describe(Failure failure) {
  switch (failure) {
  case Failure::Overflow:
    return "integer overflow";
  case Failure::DivisionByZero:
    return "division by zero";
  case Failure::StringIndex:
    return "string index out of range";
  case Failure::CyclicThunk:
    return "a value depends on itself";
  }
  return "";
}

void restoreSignals() {
  for (size_t n = 0; n < std::size(handledSignals); ++n)
    sigaction(handledSignals[n], &previousActions[n], nullptr);
}

void onSignal(int signal, siginfo_t *info, void *) {
  // The write that raised one of these fails, and is dealt with there.
  if (signal == SIGPIPE || signal == SIGXFSZ)
    return;
  Program &program = *process.program;
  if ((signal == SIGILL || signal == SIGTRAP) && program.failure != 0) {
    if (failureOf(program.failure) != Failure::CyclicThunk)
      program.currentSite = siteOf(program.failure);
    // The text of each site is followed by that of its note.
    const char *site = program.sites + program.currentSite;
    fail(describe(failureOf(program.failure)), site + strlen(site) + 1);
  }
  auto address = reinterpret_cast<uintptr_t>(info->si_addr);
  if (stackGuard.contains(address) || shadowGuard.contains(address))
    fail("stack overflow", " (SUBSUME_STACK sets the limit)");
  restoreSignals();
  raise(signal);
}

void handleSignals() {
  struct sigaction action = {};
  action.sa_sigaction = onSignal;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  for (size_t n = 0; n < std::size(handledSignals); ++n)
    sigaction(handledSignals[n], &action, &previousActions[n]);
}

/// A stack of `bytes`, or of as much as the system gives, and room for a guard.
Region reserveStack(size_t &bytes) {
  Region region = Region::reserveUpTo(bytes + guardBytes, Region::Use::Stack);
  if (!region.start)
    fail("out of memory for the stack", ulimitAdvice());
  region.preferHugePages();
  size_t page = sysconf(_SC_PAGESIZE);
  bytes = std::min(bytes, region.bytes - guardBytes) / page * page;
  return region;
}

Region guardAt(char *start) {
  if (mprotect(start, guardBytes, PROT_NONE) != 0)
    fail("out of memory for the stack", ulimitAdvice());
  return {start, guardBytes};
}

void *runEntry(void *) {
  stack_t ours = {.ss_sp = signalStack, .ss_size = sizeof signalStack};
  stack_t previous;
  sigaltstack(&ours, &previous);
  sigset_t signals;
  sigemptyset(&signals);
  for (int signal : handledSignals)
    sigaddset(&signals, signal);
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
  process.program->entry();
  sigaltstack(&previous, nullptr);
  return nullptr;
}

void runOnStack(char *start, size_t bytes) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, start, bytes);
  pthread_t thread;
  if (int error = pthread_create(&thread, &attributes, runEntry, nullptr))
    fail("cannot start the program's thread: ", strerror(error));
  pthread_attr_destroy(&attributes);
  pthread_join(thread, nullptr);
}

[[noreturn]] void end(int status, const char *kind, const char *message,
                      const char *detail) {
  flushOutput();
  const Program &program = *process.program;
  for (const char *part :
       {program.sites + program.currentSite, kind, message, detail, "\n"})
    writeAll(STDERR_FILENO, part, strlen(part));
  _exit(status);
}

} // namespace

void fail(const char *message, const char *detail) {
  end(runtimeErrorStatus, ": runtime error: ", message, detail);
}

void failInternally(const char *message, const char *detail) {
  end(internalErrorStatus, ": internal error: ", message, detail);
}

int subsumeRun(Program *program, int argc, char **argv) {
  process = {program, argc, argv};
  handleSignals();
  openStreams();
  Limits limits = readLimits();
  if (limits.badSetting)
    fail(limits.badSetting, sizeAdvice);
  size_t stackBytes = limits.stack + threadDataBytes;
  Region stack = reserveStack(stackBytes);
  Region shadow = reserveStack(limits.shadowStack);
  stackGuard = guardAt(stack.start);
  shadowGuard = guardAt(shadow.start + limits.shadowStack);
  openHeap(limits, shadow.words());

  runOnStack(stack.start + guardBytes, stackBytes);

  closeStreams();
  if (program->reportsStats)
    reportStats();
  closeHeap();
  shadow.release();
  stack.release();
  restoreSignals();
  return 0;
}

} // namespace subsume::runtime
