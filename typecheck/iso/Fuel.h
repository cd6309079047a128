// The limits on the work of an algorithm, and on what it shows of it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>

namespace subsume::iso {

/// Thrown by an algorithm that has used up its steps or its memory.
struct OutOfFuel : std::exception {};

class Fuel {
public:
  explicit Fuel(uint64_t steps) : left(steps) {}
  void spend(uint64_t steps = 1) {
    if (steps > left)
      throw OutOfFuel();
    left -= steps;
  }

private:
  uint64_t left;
};

/// A derivation shows this many judgements, and `...` for the rest.
constexpr size_t longestDerivation = 200;

} // namespace subsume::iso
