// What an editor shows about a file, gathered while it is checked.
#pragma once

#include "source/Source.h"

#include <string>
#include <vector>

namespace subsume {

struct EditorIndex {
  /// A name, where it is bound or used.
  struct Occurrence {
    Span span;
    /// Not known() for a built-in name.
    Span definition;
    /// Such as `length : List^i a -> Nat^i`.
    std::string description;
  };
  /// A term that is used at a proper supertype of its own.
  struct CoercionSite {
    Span span;
    std::string source, target;
  };

  std::vector<Occurrence> occurrences;
  std::vector<CoercionSite> coercionSites;
};

} // namespace subsume
