// Marking sets a bit for each live word. An object's new address is then the
// number of bits before its own, so one more pass both mends the pointers and
// moves the objects, as in Kermany and Petrank's Compressor. Unlike a copy to a
// second space, this touches no fresh memory and keeps the objects' order.
#include "runtime/Compactor.h"

#include "runtime/Stack.h"

#include <bit>

namespace subsume::runtime {

namespace {

constexpr size_t wordsPerGroup = 64;

/// The baseline x86-64 has no such instruction, and a call would be slower.
size_t countBits(uint64_t bits) {
  bits -= bits >> 1 & 0x5555555555555555;
  bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
  return ((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56;
}

class Compactor {
public:
  explicit Compactor(std::span<Value> space)
      : start(space.data()), size(space.size()),
        groupCount(size / wordsPerGroup + 1),
        groups(static_cast<Group *>(calloc(groupCount, sizeof(Group)))) {
    if (!groups)
      failOutOfMemory();
  }
  Compactor(const Compactor &) = delete;
  Compactor &operator=(const Compactor &) = delete;
  ~Compactor() {
    free(groups);
    unscanned.release();
  }

  void markFrom(std::span<Value> roots) {
    for (Value root : roots) {
      reach(root);
      while (unscanned.size() != 0) {
        Value *object = unscanned.pop();
        size_t index = object - start;
        if ((groups[index / wordsPerGroup].live >> index % wordsPerGroup & 1) ==
            0)
          markWords(index, forEachSlot(object, [&](Value slot) {
                             reach(slot);
                           }) - object);
      }
    }
  }

  size_t countLiveWords() {
    size_t total = 0;
    for (size_t n = 0; n < groupCount; ++n) {
      groups[n].liveBefore = total;
      total += countBits(groups[n].live);
    }
    return total;
  }

  void mend(Value &slot) const {
    if (!isInside(slot))
      return;
    size_t index = wordsOf(slot) - start;
    const Group &group = groups[index / wordsPerGroup];
    uint64_t earlier = (uint64_t{1} << index % wordsPerGroup) - 1;
    slot =
        pointerTo(start + group.liveBefore + countBits(group.live & earlier));
  }

  void slide() {
    Value *free = start;
    for (size_t first = next(0, true); first < size;) {
      size_t last = next(first, false);
      for (Value *object = start + first; object != start + last;)
        object = forEachSlot(object, [&](Value &slot) { mend(slot); });
      if (free != start + first)
        memmove(free, start + first, (last - first) * wordBytes);
      free += last - first;
      first = next(last, true);
    }
  }

private:
  struct Group {
    uint64_t live;
    size_t liveBefore;
  };

  bool isInside(Value value) const {
    return isPointer(value) &&
           value - reinterpret_cast<Value>(start) < size * wordBytes;
  }

  void reach(Value value) {
    if (isInside(value))
      unscanned.push(wordsOf(value));
  }

  void markWords(size_t index, size_t count) {
    Group *group = &groups[index / wordsPerGroup];
    size_t bit = index % wordsPerGroup;
    for (; bit + count >= wordsPerGroup; bit = 0) {
      group++->live |= ~uint64_t{0} << bit;
      count -= wordsPerGroup - bit;
    }
    group->live |= ((uint64_t{1} << count) - 1) << bit;
  }

  /// The first word from `index` on that is live, or that is not.
  size_t next(size_t index, bool isLive) const {
    while (index < size) {
      uint64_t live = groups[index / wordsPerGroup].live;
      if (uint64_t ahead = (isLive ? live : ~live) >> index % wordsPerGroup)
        return index + std::countr_zero(ahead);
      index += wordsPerGroup - index % wordsPerGroup;
    }
    return size;
  }

  Value *start;
  size_t size, groupCount;
  Group *groups;
  Stack<Value *> unscanned;
};

} // namespace

size_t compact(std::span<Value> space, Roots roots, bool insists) {
  Compactor compactor(space);
  for (std::span<Value> each : roots)
    compactor.markFrom(each);
  size_t live = compactor.countLiveWords();
  if (!insists && space.size() - live < live / 16)
    return space.size();
  for (std::span<Value> each : roots)
    for (Value &root : each)
      compactor.mend(root);
  compactor.slide();
  return live;
}

} // namespace subsume::runtime
