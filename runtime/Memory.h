// Address space from the system, and the limits on the stack and the heap.
#pragma once

#include "runtime/Value.h"

namespace subsume::runtime {

constexpr size_t kibibyte = 1024, mebibyte = 1024 * kibibyte;

/// Reserved at once, and backed by memory as it is touched.
struct Region {
  char *start = nullptr;
  size_t bytes = 0;

  /// Gives an empty region if the system refuses.
  static Region reserve(size_t bytes);
  /// Settles for less if it must.
  static Region reserveUpTo(size_t bytes);
  void release();
  /// Gives the memory back, and keeps the addresses.
  void discardFrom(size_t offset) const;

  Value *words() const { return reinterpret_cast<Value *>(start); }
  bool contains(uintptr_t address) const {
    return address - reinterpret_cast<uintptr_t>(start) < bytes;
  }
};

struct Limits {
  size_t stack;
  size_t shadowStack;
  size_t heap;     ///< of live data
  size_t oldSpace; ///< the addresses to reserve for it
  bool stress;
};

/// From SUBSUME_STACK, SUBSUME_HEAP, SUBSUME_GC_STRESS and the machine.
Limits readLimits();

/// Reads a size such as 4096, 64k, 512M or 2GiB. Gives 0 if it is not one.
size_t parseSize(const char *text);

} // namespace subsume::runtime
