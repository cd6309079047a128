// What a search remembers of a pair: its answer, or a reach that was too short
// for one. Without the latter, a search of limited reach would follow every
// path through a type that shares its parts.
#pragma once

#include "support/PairTable.h"
#include "typecheck/pierce/Fuel.h"

namespace subsume::pierce {

template <typename Value> class Memo {
public:
  /// An answer that takes fewer steps than `worthwhile` is not kept.
  explicit Memo(uint64_t worthwhile = 0) : worthwhile(worthwhile) {}

  /// What `search()` gives for this pair, or `Value()` if it exhausts `fuel`.
  template <typename Second, typename Search>
  Value recall(TypeId first, Second second, Fuel &fuel, const Search &search) {
    if (const Value *known = answers.find(first, second))
      return *known;
    uint64_t steps = fuel.remaining(), reach = fuel.reach();
    if (const uint64_t *tried = tooShort.find(first, second);
        tried && reach <= *tried)
      fuel.giveUp();
    if (fuel.isExhausted())
      return Value();
    Value value = search();
    if (fuel.isExhausted()) {
      if (fuel.remaining() > 0 && reach < steps)
        tooShort.set(first, second, reach);
      return Value();
    }
    if (steps - fuel.remaining() >= worthwhile)
      answers.insert(first, second, value);
    return value;
  }

  void clear() {
    if (answers.size() > 0 || tooShort.size() > 0)
      *this = Memo(worthwhile);
  }

private:
  uint64_t worthwhile;
  PairTable<Value> answers;
  PairTable<uint64_t> tooShort;
};

} // namespace subsume::pierce
