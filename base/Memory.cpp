#include "base/Memory.h"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <cstring>
#include <strings.h>
#include <sys/mman.h>

namespace subsume::base {

namespace {

constexpr size_t hugePage = 2 * mebibyte;
constexpr size_t defaultStack = 4096 * mebibyte, defaultHeap = 3072 * mebibyte;
constexpr size_t largestNursery = 8 * mebibyte;
/// For guards, for rounding each region up, and for the C library.
constexpr size_t spaceOverheads = 12 * mebibyte, dataOverheads = 4 * mebibyte;
constexpr size_t smallestLimit = 64 * kibibyte;
constexpr size_t largestLimit = size_t{1} << 44;

size_t roundUp(size_t bytes) {
  return (bytes + hugePage - 1) & ~(hugePage - 1);
}

size_t leftAfter(size_t allowance, size_t taken) {
  return allowance - std::min(allowance, taken);
}

size_t sizeSetting(const char *name, size_t fallback, const char *&bad) {
  const char *text = getenv(name);
  if (!text || !*text)
    return fallback;
  size_t bytes = parseSize(text);
  if (bytes == 0 && !bad)
    bad = name;
  return std::max(bytes, smallestLimit);
}

} // namespace

Region Region::reserve(size_t bytes, Use use) {
  // Aligned huge pages take the page faults out of the collector's time.
  bytes = roundUp(bytes);
  bool isStack = use == Use::Stack;
  void *mapped = mmap(nullptr, bytes + hugePage,
                      isStack ? PROT_READ | PROT_WRITE : PROT_NONE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE |
                          (isStack ? MAP_GROWSDOWN : 0),
                      -1, 0);
  if (mapped == MAP_FAILED)
    return {};
  auto address = reinterpret_cast<uintptr_t>(mapped);
  size_t lead = roundUp(address) - address;
  char *start = static_cast<char *>(mapped) + lead;
  if (lead != 0)
    munmap(mapped, lead);
  munmap(start + bytes, hugePage - lead);
  Region region{start, bytes, isStack ? bytes : 0};
  if (!isStack)
    region.preferHugePages();
  return region;
}

Region Region::reserveUpTo(size_t bytes, Use use) {
  Region region = reserve(bytes, use);
  while (!region.start && bytes > hugePage)
    region = reserve(bytes /= 2, use);
  return region;
}

void Region::preferHugePages() const {
#ifdef MADV_HUGEPAGE
  madvise(start, bytes, MADV_HUGEPAGE);
#endif
}

bool Region::commit(size_t count) {
  if (count <= committed)
    return true;
  if (count > bytes || mprotect(start + committed, roundUp(count) - committed,
                                PROT_READ | PROT_WRITE) != 0)
    return false;
  committed = roundUp(count);
  return true;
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
  Allowance allowance = readAllowance();
  size_t space = leftAfter(allowance.addressSpace, spaceOverheads);
  size_t data = leftAfter(allowance.data, dataOverheads);
  const char *bad = nullptr;
  size_t stack = sizeSetting(
      "SUBSUME_STACK",
      std::min({defaultStack, allowance.memory / 4, space / 2, data / 2}), bad);
  stack = std::max(std::min(stack, space / 4 * 3), smallestLimit);
  size_t shadowStack = std::min(stack / 2, std::max(space / 8, smallestLimit));
  size_t heap = sizeSetting("SUBSUME_HEAP",
                            std::min(defaultHeap, allowance.memory / 4), bad);
  // The rest is for the nursery, and for the tables of a major collection.
  size_t affordable = std::max(
      std::min(leftAfter(space, stack + shadowStack) / 3 * 2, data / 4 * 3),
      hugePage);
  const char *stress = getenv("SUBSUME_GC_STRESS");
  return {
      .stack = stack,
      .shadowStack = shadowStack,
      .heap = heap,
      // The old space must also take a nursery as large as the shadow stack.
      .oldSpace = std::min(3 * heap + shadowStack + hugePage, affordable),
      .nursery = std::min(largestNursery, affordable / 4),
      .stress = stress && *stress && strcmp(stress, "0") != 0,
      .badSetting = bad,
  };
}

} // namespace subsume::base
