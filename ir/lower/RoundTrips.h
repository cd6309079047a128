// Keeps wrappers from piling up on a function that crosses again and again
// between types that are equivalent but differ in layout, as `A -> B & C` and
// `A -> C & B` do.
//
// A wrapper for such a crossing is a block: its closure, the type that the
// function came from, and the function. Coercions are coherent, so a function
// that goes back to a type that it has had is the function that it was then.
// Each unknown call must look for such a block, so only a program whose
// coercions do make a round trip has any.
#pragma once

#include "ir/lower/Output.h"

namespace subsume::lowering {

/// A coercion between two closed arrow types.
struct Crossing {
  TypeId source, target;
  bool needsWrapper;
};

class RoundTrips {
public:
  RoundTrips() = default;
  explicit RoundTrips(const std::vector<Crossing> &crossings);

  bool empty() const { return circles.empty(); }
  /// Whether a function can go from `source` to `target` and come back.
  bool includes(TypeId source, TypeId target) const;

  /// Returns `function` as it was at the type `target`, if it has had that
  /// type. Otherwise returns the closure that `wrap` makes, with its history.
  static void returnCrossed(Output &output, Builder &builder, Atom function,
                            TypeId source, TypeId target,
                            const std::function<Atom()> &wrap);
  /// Calls a function of the source, which may be such a wrapper.
  Atom apply(Builder &builder, Atom function, const Atoms &arguments) const;

private:
  /// Types that can reach each other have the same entry.
  std::unordered_map<TypeId, uint32_t> circles;
};

} // namespace subsume::lowering
