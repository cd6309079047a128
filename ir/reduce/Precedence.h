// How tightly the forms of terms bind, for printing with few parentheses.
#pragma once

#include "ir/core/Program.h"

#include <string>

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
  Atom,
  /// An atom that `.1` may follow, which a numeral is not.
  BeforeDigits
};

Level above(Level level);
Level levelOf(const core::Program &program, const core::Term &term);
/// A term that has this value, even if no literal does.
std::string literalText(const core::Constant &value);

} // namespace subsume::reduce
