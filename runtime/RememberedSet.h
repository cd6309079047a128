// The slots outside the nursery that may point into it.
#pragma once

#include "runtime/Heap.h"

#include <algorithm>
#include <cstdlib>

namespace subsume::runtime {

class RememberedSet {
public:
  void add(Value *slot) {
    if (count == capacity)
      makeRoom();
    slots[count++] = slot;
  }

  Value **begin() const { return slots; }
  Value **end() const { return slots + count; }
  void clear() { count = 0; }
  void release() { free(static_cast<void *>(slots)); }

private:
  /// A loop that allocates nothing can add one slot without end, so duplicates
  /// go before the set grows.
  void makeRoom() {
    std::sort(begin(), end());
    count = std::unique(begin(), end()) - begin();
    if (2 * count < capacity)
      return;
    capacity = std::max<size_t>(4096, 4 * capacity);
    slots = static_cast<Value **>(
        realloc(static_cast<void *>(slots), capacity * sizeof *slots));
    if (!slots)
      failOutOfMemory();
  }

  Value **slots = nullptr;
  size_t count = 0, capacity = 0;
};

} // namespace subsume::runtime
