// Address space from the system, and the limits on the stack and the heap.
#pragma once

#include "base/Allowance.h"

#include <cstdint>

namespace subsume::base {

/// Addresses that are reserved at once, committed as they are needed, and
/// backed by memory as they are touched.
struct Region {
  /// A stack is usable from the start. The system is told that it is one, and
  /// so does not count it as data.
  enum class Use : uint8_t { Data, Stack };

  char *start = nullptr;
  size_t bytes = 0;
  size_t committed = 0;

  /// Gives an empty region if the system refuses.
  static Region reserve(size_t bytes, Use use = Use::Data);
  /// Settles for less if it must.
  static Region reserveUpTo(size_t bytes, Use use = Use::Data);
  /// Makes the first `count` bytes usable, if there are so many and it may.
  bool commit(size_t count);
  /// A region for data does so from the start.
  void preferHugePages() const;
  void release();
  /// Gives the memory back, and keeps the addresses.
  void discardFrom(size_t offset) const;

  uint64_t *words() const { return reinterpret_cast<uint64_t *>(start); }
  bool contains(uintptr_t address) const {
    return address - reinterpret_cast<uintptr_t>(start) < bytes;
  }
};

struct Limits {
  size_t stack;
  size_t shadowStack;
  size_t heap;     ///< of live data
  size_t oldSpace; ///< the addresses to reserve for it
  size_t nursery;  ///< the most that it grows to, unless the stack is deeper
  bool stress;
  /// The name of a setting that is no size, if there is one.
  const char *badSetting;
};

/// From SUBSUME_STACK, SUBSUME_HEAP, SUBSUME_GC_STRESS and the machine.
Limits readLimits();
/// What to say after the name of a bad setting.
constexpr const char *sizeAdvice = " must be a size, such as 512M or 2G";

/// Reads a size such as 4096, 64k, 512M or 2GiB. Gives 0 if it is not one.
size_t parseSize(const char *text);

} // namespace subsume::base
