// The minor collection: Cheney's copying loop.
#pragma once

#include "base/Memory.h"
#include "runtime/Value.h"

namespace subsume::runtime {

class Evacuator {
public:
  Evacuator(base::Region nursery, Value *destination)
      : nursery(nursery), scanned(destination), free(destination) {}

  [[gnu::always_inline]] void visit(Value &slot) {
    Value value = slot;
    if (isPointer(value) && nursery.contains(value))
      slot = move(wordsOf(value));
  }

  /// Copies all that the visited slots reach, and gives the end of the copies.
  [[gnu::always_inline]] Value *finish() {
    while (scanned != free)
      scanned = forEachSlot(scanned, [&](Value &slot) { visit(slot); });
    return free;
  }

  /// Either space must have this many words to spare after its last object.
  static constexpr size_t overrun = 6;

private:
  [[gnu::always_inline]] Value move(Value *object) {
    Header header = object[0];
    if (isPointer(header))
      return header;
    Value *copy = free;
    // A copy of fixed length has no branch to mispredict.
    if (smallSize(header) < overrun && (header & largeBit) == 0) [[likely]] {
      memcpy(copy, object, overrun * wordBytes);
      free += 1 + smallSize(header);
    } else {
      free += 1 + sizeOf(header);
      memcpy(copy, object, (free - copy) * wordBytes);
    }
    return object[0] = pointerTo(copy);
  }

  base::Region nursery;
  Value *scanned;
  Value *free;
};

} // namespace subsume::runtime
