// Which of the `mu`s around a type it mentions. A node knows the farthest; this
// estimates the nearest, in time linear in the graph.
#pragma once

#include "ir/core/Types.h"

#include <array>

namespace subsume {

class LooseMus {
public:
  explicit LooseMus(const TypeStore &types) : types(types) {}

  /// An index that no loose one of `type` is below. The type must have one.
  uint32_t nearest(TypeId type);

private:
  /// Strictly ascending, then padded with `none`. Each loose index is listed or
  /// is above the last. Whole sets would be quadratic in the nesting.
  using Lowest = std::array<uint32_t, 4>;
  static constexpr uint32_t none = UINT32_MAX;

  Lowest lowestOf(TypeId type);
  static Lowest united(const Lowest &left, const Lowest &right);
  static Lowest outsideBinder(Lowest inside);

  const TypeStore &types;
  /// By TypeId. Zeros, which do not ascend, where it is not known yet.
  std::vector<Lowest> known;
};

} // namespace subsume
