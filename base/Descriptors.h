// Reading and writing that wait as on a blocking descriptor, whether or not it
// is one, and go on after a signal.
#pragma once

#include <cstddef>
#include <sys/types.h>

namespace subsume::base {

/// Gives the number of bytes, 0 at the end, or -1 with the cause in errno.
ssize_t readSome(int descriptor, char *bytes, size_t capacity);
/// Gives 0, or the errno of the write that failed. Safe in a signal handler.
int writeAll(int descriptor, const char *bytes, size_t length);

} // namespace subsume::base
