#include "runtime/Memory.h"

#include "runtime/Process.h"

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <cstdlib>
#include <strings.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

namespace subsume::runtime {

namespace {

constexpr size_t hugePage = 2 * mebibyte;
constexpr size_t defaultStack = 4096 * mebibyte, defaultHeap = 3072 * mebibyte;
constexpr size_t smallestLimit = 64 * kibibyte;
constexpr size_t largestLimit = size_t{1} << 44;

size_t roundUp(size_t bytes) {
  return (bytes + hugePage - 1) & ~(hugePage - 1);
}

/// The number that a file starts with, or `fallback`.
size_t numberIn(const char *path, size_t fallback) {
  FILE *file = fopen(path, "re");
  if (!file)
    return fallback;
  char line[32];
  bool found = fgets(line, sizeof line, file) && isdigit(line[0]);
  fclose(file);
  return found ? strtoull(line, nullptr, 10) : fallback;
}

size_t machineMemory() {
  size_t installed = sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
  return std::min(installed, numberIn("/sys/fs/cgroup/memory.max", SIZE_MAX));
}

/// What `ulimit -v` still allows.
size_t freeAddressSpace() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
    return SIZE_MAX;
  size_t used = numberIn("/proc/self/statm", 0) * sysconf(_SC_PAGESIZE);
  return limit.rlim_cur - std::min<size_t>(used, limit.rlim_cur);
}

size_t sizeSetting(const char *name, size_t fallback) {
  const char *text = getenv(name);
  if (!text || !*text)
    return fallback;
  size_t bytes = parseSize(text);
  if (bytes == 0)
    fail(name, " must be a size, such as 512M or 2G");
  return std::max(bytes, smallestLimit);
}

} // namespace

Region Region::reserve(size_t bytes) {
  // Aligned huge pages take the page faults out of the collector's time.
  bytes = roundUp(bytes);
  void *mapped = mmap(nullptr, bytes + hugePage, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (mapped == MAP_FAILED)
    return {};
  auto address = reinterpret_cast<uintptr_t>(mapped);
  size_t lead = roundUp(address) - address;
  char *start = static_cast<char *>(mapped) + lead;
  if (lead != 0)
    munmap(mapped, lead);
  munmap(start + bytes, hugePage - lead);
#ifdef MADV_HUGEPAGE
  madvise(start, bytes, MADV_HUGEPAGE);
#endif
  return {start, bytes};
}

Region Region::reserveUpTo(size_t bytes) {
  Region region = reserve(bytes);
  while (!region.start && bytes > hugePage)
    region = reserve(bytes /= 2);
  return region;
}

void Region::release() {
  if (start)
    munmap(start, bytes);
  *this = {};
}

void Region::discardFrom(size_t offset) const {
  offset = roundUp(offset);
  if (offset < bytes)
    madvise(start + offset, bytes - offset, MADV_DONTNEED);
}

size_t parseSize(const char *text) {
  if (!isdigit(static_cast<unsigned char>(*text)))
    return 0;
  char *suffix = nullptr;
  size_t number = strtoull(text, &suffix, 10);
  unsigned shift = 0;
  const char *units = "KMGT";
  const char *unit =
      strchr(units, toupper(static_cast<unsigned char>(*suffix)));
  if (*suffix && unit) {
    shift = 10 * (unit - units + 1);
    suffix += strcasecmp(suffix + 1, "iB") == 0 ? 2 : 1;
  }
  if (*suffix && strcasecmp(suffix, "B") != 0)
    return 0;
  return std::min(number, largestLimit >> shift) << shift;
}

Limits readLimits() {
  size_t memory = machineMemory(), space = freeAddressSpace();
  size_t stack = sizeSetting("SUBSUME_STACK",
                             std::min({defaultStack, memory / 4, space / 2}));
  size_t shadowStack = std::min(stack / 2, space / 8);
  size_t heap = sizeSetting("SUBSUME_HEAP", std::min(defaultHeap, memory / 4));
  size_t spaceLeft = space - std::min(space / 4 * 3, stack + shadowStack);
  const char *stress = getenv("SUBSUME_GC_STRESS");
  return {
      .stack = stack,
      .shadowStack = shadowStack,
      .heap = heap,
      // The old space must also take a nursery as large as the shadow stack.
      .oldSpace =
          std::min(3 * heap + shadowStack + hugePage, spaceLeft / 3 * 2),
      .stress = stress && *stress && strcmp(stress, "0") != 0,
  };
}

} // namespace subsume::runtime
