// A hash table keyed by two 32-bit ids, which is what every subtyping
// algorithm remembers. It is open-addressed because std::unordered_map would
// allocate once for each pair, in the checker's innermost loop.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace subsume {

/// Spreads the bits of `value` into `seed`, for keys of several words.
inline uint64_t mixHash(uint64_t seed, uint64_t value) {
  uint64_t product = (seed ^ value) * 0x9E3779B97F4A7C15ULL;
  return product ^ (product >> 32);
}

template <typename Value> class PairTable {
public:
  /// The pointer is good until the next insertion.
  template <typename A, typename B> Value *find(A first, B second) {
    if (slots.empty())
      return nullptr;
    Slot &slot = slotFor(keyOf(first, second));
    return slot.key == vacant ? nullptr : &slot.value;
  }

  /// Keeps the old value if there is one, and tells whether the pair is new.
  template <typename A, typename B>
  std::pair<Value *, bool> insert(A first, B second, Value value) {
    if (2 * (count + 1) > slots.size())
      grow();
    uint64_t key = keyOf(first, second);
    Slot &slot = slotFor(key);
    if (slot.key != vacant)
      return {&slot.value, false};
    slot = {key, std::move(value)};
    ++count;
    return {&slot.value, true};
  }

  template <typename A, typename B> void set(A first, B second, Value value) {
    *insert(first, second, Value()).first = std::move(value);
  }

  size_t size() const { return count; }
  void clear() { *this = PairTable(); }

private:
  static constexpr uint64_t vacant = ~uint64_t{0};
  struct Slot {
    uint64_t key = vacant;
    Value value{};
  };

  template <typename A, typename B> static uint64_t keyOf(A first, B second) {
    return uint64_t{static_cast<uint32_t>(first)} << 32 |
           static_cast<uint32_t>(second);
  }

  Slot &slotFor(uint64_t key) {
    size_t mask = slots.size() - 1;
    size_t index = mixHash(key >> 29, key) & mask;
    while (slots[index].key != key && slots[index].key != vacant)
      index = (index + 1) & mask;
    return slots[index];
  }

  void grow() {
    std::vector<Slot> old(slots.empty() ? 16 : 2 * slots.size());
    old.swap(slots);
    for (Slot &slot : old)
      if (slot.key != vacant)
        slotFor(slot.key) = std::move(slot);
  }

  std::vector<Slot> slots;
  size_t count = 0;
};

} // namespace subsume
