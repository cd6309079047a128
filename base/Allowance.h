// How much memory the system allows this process.
#pragma once

#include <cstddef>

namespace subsume::base {

constexpr size_t kibibyte = 1024, mebibyte = 1024 * kibibyte;

/// In bytes. SIZE_MAX stands for no limit.
struct Allowance {
  size_t memory;       ///< the machine's, or the control group's if less
  size_t addressSpace; ///< what is left of `ulimit -v`
  size_t data;         ///< what is left of `ulimit -d`, which counts no stack
};
Allowance readAllowance();

/// The least limit on the memory of the process's control group, of version 1
/// or 2, and of its ancestors. `/proc` and `/sys` are sought in `root`.
size_t controlGroupLimit(const char *root = "");

/// The tighter of `ulimit -v` and `ulimit -d`.
size_t tightestUlimit();
/// What to say about it after "out of memory": nothing, if neither is set.
const char *ulimitAdvice();

/// A size in /proc/self/status, such as "VmHWM:", or 0 if it is not there.
size_t bytesInStatus(const char *key);

} // namespace subsume::base
