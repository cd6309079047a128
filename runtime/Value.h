// The layout of values, stated once for the runtime and the code generator.
//
// A value is a word. An immediate n is 2n, so that addition, comparison and
// remainder need no untagging. A pointer is the address of a header, plus 1.
//
//            63            32 31      8 7    2   1   0
//   small   |    raw mask    |   tag   | size | 0 | 0 |   then the fields
//   large   |      size      |   tag   |  0   | 1 | 0 |   then the fields
//   string  | length (bytes) | string  |  0   | 1 | 0 |   then the bytes
//   moved   |       the pointer to the copy       | 1 |   during a collection
//
// Bit i of the mask says that field i is an unboxed double. A boxed Real is a
// small block with one such field. Most headers fit a 32-bit immediate.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace subsume::runtime {

using Value = uint64_t;
using Header = uint64_t;

constexpr size_t wordBytes = 8;
constexpr Value pointerBit = 1;
constexpr Header largeBit = 2;
constexpr unsigned sizeShift = 2, tagShift = 8, upperShift = 32;
constexpr uint32_t maxSmallSize = 32;
constexpr uint32_t realTag = (1U << 22) - 1, stringTag = 1U << 22;
constexpr size_t maxStringLength = UINT32_MAX;

constexpr Value fromInt(int64_t n) { return static_cast<Value>(n) << 1; }
constexpr int64_t toInt(Value value) {
  return static_cast<int64_t>(value) >> 1;
}
constexpr bool isPointer(Value value) { return (value & pointerBit) != 0; }

constexpr Header blockHeader(uint32_t tag, uint32_t size, uint32_t rawMask) {
  Header tagBits = Header{tag} << tagShift;
  if (size > maxSmallSize)
    return Header{size} << upperShift | tagBits | largeBit;
  return Header{rawMask} << upperShift | tagBits | Header{size} << sizeShift;
}
constexpr Header stringHeader(size_t length) {
  return Header{length} << upperShift | Header{stringTag} << tagShift |
         largeBit;
}

constexpr uint32_t tagOf(Header header) {
  return static_cast<uint32_t>(header) >> tagShift;
}
constexpr size_t upperHalf(Header header) { return header >> upperShift; }
/// A string ends in at least one zero byte, and is padded with them, so that
/// its first word decides most comparisons.
constexpr size_t wordsForString(size_t length) {
  return length / wordBytes + 1;
}
constexpr size_t smallSize(Header header) {
  return static_cast<uint8_t>(header) >> sizeShift;
}
constexpr bool isString(Header header) { return tagOf(header) == stringTag; }
/// The words that follow the header.
constexpr size_t sizeOf(Header header) {
  if ((header & largeBit) == 0)
    return smallSize(header);
  return isString(header) ? wordsForString(upperHalf(header))
                          : upperHalf(header);
}
/// A small block with no raw field. The upper half of the empty string is 0
/// too, so that alone does not tell.
constexpr bool isPlainBlock(Header header) {
  return (header & (~Header{0} << upperShift | largeBit)) == 0;
}

/// Visits the fields that hold values, and gives the end of the object.
template <typename Visit>
[[gnu::always_inline]] inline Value *forEachSlot(Value *object, Visit visit) {
  Header header = object[0];
  Value *field = object + 1;
  if (isPlainBlock(header)) [[likely]] {
    for (Value *end = field + smallSize(header); field != end; ++field)
      visit(*field);
    return field;
  }
  Value *end = field + sizeOf(header);
  if (isString(header))
    return end;
  size_t rawMask = (header & largeBit) ? 0 : upperHalf(header);
  for (; field != end; ++field, rawMask >>= 1)
    if ((rawMask & 1) == 0)
      visit(*field);
  return end;
}

/// Word 0 is the header, and word i + 1 is field i.
inline Value *wordsOf(Value pointer) {
  return reinterpret_cast<Value *>(pointer - pointerBit);
}
inline Value pointerTo(const Value *words) {
  return reinterpret_cast<Value>(words) + pointerBit;
}
inline size_t lengthOf(Value string) { return upperHalf(wordsOf(string)[0]); }
inline char *bytesOf(Value string) {
  return reinterpret_cast<char *>(wordsOf(string) + 1);
}

} // namespace subsume::runtime
