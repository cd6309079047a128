// Random programs that build a value of one type, use it at a supertype, and
// describe as a string all that they can observe of it.
#pragma once

#include "tests/fcc/Samples.h"

namespace subsume::fcc {

class RandomPrograms {
public:
  RandomPrograms(const Formers &formers, uint64_t seed)
      : samples(formers, seed), types(samples.types) {}

  /// What the terms need before them. `stop ()` is a run-time error.
  static constexpr std::string_view prelude =
      "calculus fcc\ndef rec stop (u : Unit) : Bot = let z = 1 / 0 in stop u\n";

  /// A closed term of type `String`.
  std::string observation(unsigned size);

private:
  /// A term to check against `type`.
  std::string value(TypeId type, unsigned depth);
  std::string abstraction(TypeId type, unsigned depth);
  std::string someValue(TypeId type);
  /// A string that describes `term`, which has this type.
  std::string observe(const std::string &term, TypeId type, unsigned depth);
  std::string observeParts(const std::string &name, TypeId type,
                           unsigned depth);
  std::string observeTags(const std::string &name, TypeId type, unsigned depth);

  Samples samples;
  TypeStore &types;
  std::vector<std::pair<Symbol, TypeId>> parameters;
};

} // namespace subsume::fcc
