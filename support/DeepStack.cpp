#include "support/DeepStack.h"

#include "base/Memory.h"
#include "support/HugePages.h"

#include <algorithm>
#include <csignal>
#include <exception>
#include <new>
#include <pthread.h>
#include <sys/mman.h>

namespace subsume {

thread_local uintptr_t deepStackLimit = 0;

namespace {

constexpr size_t preferredSize = size_t{2} << 30;
/// Room below the limit for the calls between two checks, and for unwinding.
constexpr size_t margin = size_t{4} << 20;
constexpr size_t smallestSize = 2 * margin;
constexpr size_t guardSize = size_t{64} << 10;

struct Task {
  const std::function<int()> &body;
  base::Region stack;
  sigset_t signalMask{};
  int result = 0;
  std::exception_ptr failure;
};

/// Under `ulimit -v`, two thirds of the free addresses stay for the heap.
size_t affordableSize() {
  base::Allowance allowance = base::readAllowance();
  return std::clamp(std::min({allowance.addressSpace / 3, allowance.memory / 2,
                              allowance.data / 2}),
                    smallestSize, preferredSize);
}

void *runTask(void *argument) {
  Task &task = *static_cast<Task *>(argument);
  pthread_sigmask(SIG_SETMASK, &task.signalMask, nullptr);
  auto top = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
  deepStackLimit = reinterpret_cast<uintptr_t>(task.stack.start) + margin;
  preferHugeStackPages(top, top - deepStackLimit);
  try {
    task.result = task.body();
  } catch (...) {
    task.failure = std::current_exception();
  }
  return nullptr;
}

bool startThread(pthread_t &thread, Task &task) {
  if (task.stack.bytes < smallestSize ||
      mprotect(task.stack.start, guardSize, PROT_NONE) != 0)
    return false;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, task.stack.start, task.stack.bytes);
  bool started = pthread_create(&thread, &attributes, runTask, &task) == 0;
  pthread_attr_destroy(&attributes);
  return started;
}

} // namespace

int runOnDeepStack(const std::function<int()> &body) {
  using base::Region;
  Task task{body, Region::reserveUpTo(affordableSize(), Region::Use::Stack)};
  // The waiting thread takes no signal, so that Ctrl-C interrupts the worker.
  sigset_t allSignals;
  sigfillset(&allSignals);
  pthread_sigmask(SIG_SETMASK, &allSignals, &task.signalMask);
  pthread_t thread{};
  bool started = startThread(thread, task);
  if (started)
    pthread_join(thread, nullptr);
  task.stack.release();
  pthread_sigmask(SIG_SETMASK, &task.signalMask, nullptr);
  if (!started)
    throw std::bad_alloc();
  if (task.failure)
    std::rethrow_exception(task.failure);
  return task.result;
}

} // namespace subsume
