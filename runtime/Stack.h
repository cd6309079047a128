// A growing array of plain values, since the runtime does without the C++
// library's allocator.
#pragma once

#include "runtime/Heap.h"

#include <algorithm>
#include <cstdlib>

namespace subsume::runtime {

template <typename T> class Stack {
public:
  void push(T item) {
    if (isFull()) [[unlikely]]
      grow();
    *top++ = item;
  }
  T pop() { return *--top; }

  T *begin() const { return items; }
  T *end() const { return top; }
  size_t size() const { return top - items; }
  bool isFull() const { return top == limit; }
  void truncate(T *newEnd) { top = newEnd; }
  void release() { free(static_cast<void *>(items)); }

  void grow() {
    size_t count = size(),
           capacity = std::max<size_t>(4096, 2 * (limit - items));
    items = static_cast<T *>(
        realloc(static_cast<void *>(items), capacity * sizeof(T)));
    if (!items)
      failOutOfMemory();
    top = items + count;
    limit = items + capacity;
  }

private:
  T *items = nullptr, *top = nullptr, *limit = nullptr;
};

} // namespace subsume::runtime
