// The rules in which the five calculi differ inside one pass. Nominal.cpp sets
// them.
#pragma once

#include <cstdint>

namespace subsume::nominal {

/// Where a datatype may occur in its own fields. Past Result, its parameters
/// must be covariant too.
enum class Recurrence : uint8_t { Result, StrictlyPositive, Positive };

struct Rules {
  Recurrence recurrence;
  /// Whether datatypes may share a constructor, which then has several types.
  bool overloadsConstructors;
  /// Whether each recursive binding must be a function, and not just a value.
  bool recursesOnlyInFunctions;
  /// Whether a pattern is fitted to its type (Frade, definition 9.3.9): a typed
  /// one tests constructors, and a branch is dead until a typing reaches it.
  bool fitsPatterns;
  /// Whether the types of constructors and of names carry stages.
  bool hasStages;
  /// Whether going to a later stage counts as a coercion.
  bool stagesAreCoercions;
};

} // namespace subsume::nominal
