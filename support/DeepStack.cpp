#include "support/DeepStack.h"

#include "support/HugePages.h"

#include <algorithm>
#include <csignal>
#include <exception>
#include <new>
#include <pthread.h>
#include <sys/resource.h>

namespace subsume {

thread_local uintptr_t deepStackLimit = 0;

namespace {

constexpr size_t preferredSize = size_t{2} << 30;
/// Room below the limit for the calls between two checks, and for unwinding.
constexpr size_t margin = size_t{4} << 20;

struct Task {
  const std::function<int()> &body;
  size_t stackSize;
  sigset_t signalMask{};
  int result = 0;
  std::exception_ptr failure;
};

/// Under `ulimit -v`, two thirds of the address space stay for the heap.
size_t affordableSize() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
    return preferredSize;
  return std::clamp<size_t>(limit.rlim_cur / 3, 2 * margin, preferredSize);
}

void *runTask(void *argument) {
  Task &task = *static_cast<Task *>(argument);
  pthread_sigmask(SIG_SETMASK, &task.signalMask, nullptr);
  auto top = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
  deepStackLimit = top - task.stackSize + margin;
  preferHugeStackPages(top, task.stackSize - margin);
  try {
    task.result = task.body();
  } catch (...) {
    task.failure = std::current_exception();
  }
  return nullptr;
}

bool startThread(pthread_t &thread, Task &task) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, task.stackSize);
  bool started = pthread_create(&thread, &attributes, runTask, &task) == 0;
  pthread_attr_destroy(&attributes);
  return started;
}

} // namespace

int runOnDeepStack(const std::function<int()> &body) {
  Task task{.body = body, .stackSize = affordableSize()};
  // The waiting thread takes no signal, so that Ctrl-C interrupts the worker.
  sigset_t allSignals;
  sigfillset(&allSignals);
  pthread_sigmask(SIG_SETMASK, &allSignals, &task.signalMask);
  pthread_t thread{};
  bool started = startThread(thread, task);
  while (!started && task.stackSize >= 4 * margin) {
    task.stackSize /= 2;
    started = startThread(thread, task);
  }
  if (started)
    pthread_join(thread, nullptr);
  pthread_sigmask(SIG_SETMASK, &task.signalMask, nullptr);
  if (!started)
    throw std::bad_alloc();
  if (task.failure)
    std::rethrow_exception(task.failure);
  return task.result;
}

} // namespace subsume
