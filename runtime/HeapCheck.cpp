// It reads the objects without forEachSlot, on which the collector relies.
#include "runtime/HeapCheck.h"

#include "runtime/Heap.h"

#include <algorithm>
#include <cstdlib>

namespace subsume::runtime {

using namespace base;

namespace {

const char *faultOfObject(Value *object, const Value *limit) {
  Header header = *object;
  if (isPointer(header))
    return "a header is overwritten";
  size_t size = sizeOf(header);
  if (size == 0 || size >= static_cast<size_t>(limit - object))
    return "an object is empty, or passes the end of the heap";
  if (isString(header)) {
    if (header != stringHeader(upperHalf(header)))
      return "a string has the header of a block";
    const char *bytes = bytesOf(pointerTo(object));
    return std::all_of(bytes + upperHalf(header), bytes + size * wordBytes,
                       [](char byte) { return byte == 0; })
               ? nullptr
               : "a string does not end in zeros";
  }
  uint64_t rawMask = size > maxSmallSize ? 0 : upperHalf(header);
  bool isCanonical = tagOf(header) <= realTag &&
                     header == blockHeader(tagOf(header), size, rawMask) &&
                     (rawMask == 0 || rawMask >> size == 0);
  return isCanonical ? nullptr : "a block has an impossible header";
}

bool holdsValue(Header header, size_t field) {
  return !isString(header) &&
         ((header & largeBit) != 0 || (upperHalf(header) >> field & 1) == 0);
}

const char *findFault(std::span<Value> space, Roots roots,
                      std::initializer_list<Region> regions, bool *isStart) {
  Value *first = space.data(), *limit = first + space.size();
  for (Value *object = first; object != limit; object += 1 + sizeOf(*object)) {
    if (const char *fault = faultOfObject(object, limit))
      return fault;
    isStart[object - first] = true;
  }

  auto isStray = [&](Value value) {
    if (!isPointer(value))
      return false;
    size_t offset = value - pointerTo(first);
    if (offset % wordBytes != 0)
      return true;
    if (offset < space.size_bytes())
      return !isStart[offset / wordBytes];
    return std::any_of(regions.begin(), regions.end(),
                       [&](Region region) { return region.contains(value); });
  };
  for (std::span<Value> each : roots)
    if (std::any_of(each.begin(), each.end(), isStray))
      return "a root leads to no object";
  for (Value *object = first; object != limit; object += 1 + sizeOf(*object))
    for (size_t field = 0; field < sizeOf(*object); ++field)
      if (holdsValue(*object, field) && isStray(object[1 + field]))
        return "a field leads to no object";
  return nullptr;
}

} // namespace

const char *findHeapFault(std::span<Value> space, Roots roots,
                          std::initializer_list<Region> regions) {
  auto *isStart = static_cast<bool *>(calloc(space.size() + 1, sizeof(bool)));
  if (!isStart)
    failOutOfMemory();
  const char *fault = findFault(space, roots, regions, isStart);
  free(isStart);
  return fault;
}

} // namespace subsume::runtime
