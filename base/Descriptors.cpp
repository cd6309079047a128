#include "base/Descriptors.h"

#include <cerrno>
#include <poll.h>
#include <unistd.h>

namespace subsume::base {

namespace {

/// Whether to try again after a failed read or write. Waits if the descriptor
/// is non-blocking and not ready.
bool shouldRetry(int descriptor, short event) {
  if (errno != EAGAIN)
    return errno == EINTR;
  pollfd request = {descriptor, event, 0};
  poll(&request, 1, -1);
  return true;
}

} // namespace

ssize_t readSome(int descriptor, char *bytes, size_t capacity) {
  ssize_t count = 0;
  do
    count = read(descriptor, bytes, capacity);
  while (count < 0 && shouldRetry(descriptor, POLLIN));
  return count;
}

int writeAll(int descriptor, const char *bytes, size_t length) {
  while (length > 0) {
    ssize_t count = write(descriptor, bytes, length);
    if (count >= 0) {
      bytes += count;
      length -= count;
    } else if (!shouldRetry(descriptor, POLLOUT)) {
      return errno;
    }
  }
  return 0;
}

} // namespace subsume::base
