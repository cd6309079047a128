#include "support/HugePages.h"

#include "base/Allowance.h"

#include <cstdlib>
#include <sys/mman.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace subsume {
namespace {

constexpr size_t smallPart = size_t{512} << 10;

/// Only advice, so a refusal does not matter.
void advise([[maybe_unused]] uintptr_t begin, [[maybe_unused]] uintptr_t end) {
#ifdef MADV_HUGEPAGE
  constexpr uintptr_t alignment = 64 << 10;
  begin = (begin + alignment - 1) & ~(alignment - 1);
  madvise(reinterpret_cast<void *>(begin), (end - begin) & ~(alignment - 1),
          MADV_HUGEPAGE);
#endif
}

} // namespace

void preferHugeHeapPages() {
#ifdef __GLIBC__
  // With these settings the block comes from the one heap, and stays part of
  // it when it is freed.
  constexpr size_t size = size_t{30} << 20;
  mallopt(M_ARENA_MAX, 1);
  // Under a tight `ulimit`, others may need what the heap would hoard.
  if (base::tightestUlimit() < 32 * size)
    return;
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 256 << 20);
  void *volatile block = std::malloc(size);
  if (auto begin = reinterpret_cast<uintptr_t>(block))
    advise(begin + smallPart, begin + size);
  std::free(block);
#endif
}

void preferHugeStackPages(uintptr_t top, size_t size) {
  advise(top - size, top - smallPart);
}

} // namespace subsume
