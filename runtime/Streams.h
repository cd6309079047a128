// Standard input, and buffered standard output.
#pragma once

#include <cstddef>

namespace subsume::runtime {

void openStreams();
void closeStreams();
/// A closed pipe ends the process quietly; any other failure is an error.
void flushOutput();
/// Gives 0, or the errno of the write that failed.
int writeAll(int descriptor, const char *bytes, size_t length);

} // namespace subsume::runtime
