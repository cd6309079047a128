// How tightly the forms of terms bind, for printing with few parentheses.
#pragma once

#include "ir/core/Terms.h"

namespace subsume::reduce {

enum class Level : uint8_t {
  Any,
  Merge,
  Comparison,
  Concatenation,
  Sum,
  Product,
  Negation,
  Application,
  Atom
};

Level above(Level level);
Level levelOf(core::Primitive primitive);
Level levelOf(const core::Term &term);

} // namespace subsume::reduce
