// Before a throw, AddressSanitizer clears its marks from the frames that will
// be left. It gives up on a stack of over 64 MB, and the stale marks are then
// false alarms. The linker sends that request here, in sanitized builds only.

#include <cstddef>
#include <pthread.h>
#include <span>

namespace {

std::span<const char> stackOfThisThread() {
  pthread_attr_t attributes;
  void *bottom = nullptr;
  size_t size = 0;
  if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &bottom, &size);
    pthread_attr_destroy(&attributes);
  }
  return {static_cast<const char *>(bottom), size};
}

} // namespace

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" {
void __asan_unpoison_memory_region(const volatile void *start, size_t size);
void __real___asan_handle_no_return();

void __wrap___asan_handle_no_return() {
  constexpr size_t deep = size_t{32} << 20;
  thread_local const std::span<const char> stack = stackOfThisThread();
  const char *frame = static_cast<char *>(__builtin_frame_address(0));
  size_t used = stack.data() + stack.size() - frame;
  if (used > deep && used < stack.size())
    __asan_unpoison_memory_region(frame, used);
  else
    __real___asan_handle_no_return();
}
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
