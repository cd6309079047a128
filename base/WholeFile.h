// Writing a file without losing work.
#pragma once

#include <cstddef>
#include <sys/types.h>

namespace subsume::base {

/// Whether both paths lead to one regular file, by whatever links.
bool isSameFile(const char *first, const char *second);
bool isSameFile(const char *path, int descriptor);

/// The file that `path` leads to has all of `bytes`, or else stays as it was.
/// One that is new gets `mode`. Gives 0, or the errno of the failure.
int writeWholeFile(const char *path, const char *bytes, size_t length,
                   mode_t mode = 0666);

} // namespace subsume::base
