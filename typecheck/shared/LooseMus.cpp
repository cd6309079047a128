#include "typecheck/shared/LooseMus.h"

#include "support/DeepStack.h"

#include <algorithm>

namespace subsume {

uint32_t LooseMus::nearest(TypeId type) {
  known.resize(types.size());
  return lowestOf(type).front();
}

LooseMus::Lowest LooseMus::lowestOf(TypeId type) {
  Lowest lowest{none, none, none, none};
  if (types[type].looseMu == 0)
    return lowest;
  if (types.is(type, TypeKind::MuIndex))
    return {types.payload(type), none, none, none};
  Lowest &entry = known[static_cast<size_t>(type)];
  if (entry.back() != 0)
    return entry;

  checkStackDepth();
  for (TypeId operand : types.operands(type))
    lowest = united(lowest, lowestOf(operand));
  return entry = types.is(type, TypeKind::Mu) ? outsideBinder(lowest) : lowest;
}

LooseMus::Lowest LooseMus::united(const Lowest &left, const Lowest &right) {
  std::array<uint32_t, 2 * Lowest().size()> both{};
  std::ranges::set_union(left, right, both.begin());
  Lowest lowest{};
  std::copy_n(both.begin(), lowest.size(), lowest.begin());
  return lowest;
}

LooseMus::Lowest LooseMus::outsideBinder(Lowest inside) {
  if (inside.front() == 0) {
    // Nothing is known above the last, so the next index may be loose.
    inside.front() = inside.back() == none ? none : inside.back() + 1;
    std::ranges::rotate(inside, inside.begin() + 1);
  }
  for (uint32_t &index : inside)
    if (index != none)
      --index;
  return inside;
}

} // namespace subsume
