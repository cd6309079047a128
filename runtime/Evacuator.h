// Cheney's copying loop, shared by minor and major collections.
#pragma once

#include "runtime/Value.h"

namespace subsume::runtime {

/// `IsCondemned` tells which pointers lead into the space being emptied.
template <typename IsCondemned> class Evacuator {
public:
  Evacuator(Value *destination, IsCondemned isCondemned)
      : scanned(destination), free(destination), isCondemned(isCondemned) {}

  [[gnu::always_inline]] void visit(Value &slot) {
    Value value = slot;
    if (isPointer(value) && isCondemned(value))
      slot = move(wordsOf(value));
  }

  [[gnu::always_inline]] void visit(Value *first, const Value *last) {
    for (; first != last; ++first)
      visit(*first);
  }

  /// Copies all that the visited slots reach, and gives the end of the copies.
  [[gnu::always_inline]] Value *finish() {
    while (scanned != free) {
      Header header = *scanned++;
      Value *fields = scanned;
      if (isPlain(header)) [[likely]] {
        scanned += smallSize(header);
        visit(fields, scanned);
        continue;
      }
      scanned += sizeOf(header);
      if (tagOf(header) == stringTag)
        continue;
      size_t rawMask = (header & largeBit) ? 0 : upperHalf(header);
      for (; fields != scanned; ++fields, rawMask >>= 1)
        if ((rawMask & 1) == 0)
          visit(*fields);
    }
    return free;
  }

  /// Either space must have this many words to spare after its last object.
  static constexpr size_t overrun = 6;

private:
  static bool isPlain(Header header) { return upperHalf(header) == 0; }

  [[gnu::always_inline]] Value move(Value *object) {
    Header header = object[0];
    if (isPointer(header))
      return header;
    Value *copy = free;
    // A copy of fixed length has no branch to mispredict.
    if (static_cast<uint8_t>(header) < overrun << sizeShift &&
        (header & largeBit) == 0) [[likely]] {
      memcpy(copy, object, overrun * wordBytes);
      free += 1 + smallSize(header);
    } else {
      free += 1 + sizeOf(header);
      memcpy(copy, object, (free - copy) * wordBytes);
    }
    return object[0] = pointerTo(copy);
  }

  Value *scanned;
  Value *free;
  IsCondemned isCondemned;
};

} // namespace subsume::runtime
