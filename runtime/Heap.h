// The generational copying collector.
#pragma once

#include "base/Memory.h"
#include "runtime/Value.h"

namespace subsume::runtime {

struct HeapStats {
  uint64_t bytesAllocated;
  uint64_t collections;
  uint64_t majorCollections;
  uint64_t peakBytes;
};

/// The roots are the Program's globals, and the shadow stack from `firstRoot`.
void openHeap(const base::Limits &limits, Value *firstRoot);
void closeHeap();
HeapStats heapStats();
size_t heapLimit();

/// An object whose fields the caller fills at once. May collect.
Value allocate(Header header);

/// Keeps a value up to date across an allocation.
class Root {
public:
  explicit Root(Value value);
  ~Root();
  Root(const Root &) = delete;
  Root &operator=(const Root &) = delete;
  Value get() const { return *slot; }

private:
  Value *slot;
};

[[noreturn]] void failOutOfMemory();

} // namespace subsume::runtime
