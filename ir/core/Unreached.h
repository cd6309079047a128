// A value of type Bot never exists, so typed core leaves out whatever would
// take one apart. Reduction goes under the binder of such a value, and needs it
// all.
#pragma once

#include "ir/core/Terms.h"

namespace subsume::core {

/// For a term or a pattern of the program, the same with nothing left out. The
/// types of these are not exact.
struct Unreached {
  std::unordered_map<const Term *, const Term *> terms;
  std::unordered_map<const Pattern *, const Pattern *> patterns;
};

} // namespace subsume::core
