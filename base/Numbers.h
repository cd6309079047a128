// Numbers to and from text.
#pragma once

#include <cstddef>
#include <cstdint>

namespace subsume::base {

struct NumberText {
  char bytes[32];
  size_t length = 0;
};

NumberText formatInt(int64_t n);
/// The shortest decimal that reads back, laid out as Python's repr does.
NumberText formatReal(double real);
/// The value of `-?[0-9]+` if it fits 63 bits, or else `fallback`.
int64_t parseInt(const char *text, size_t length, int64_t fallback);

} // namespace subsume::base
