// `f 25` and `f (25 : Real)` erase to one term (Pierce 5.1), so an operator
// that goes by its operands' tags cannot know which was meant when it
// overflows.
#pragma once

#include "ir/core/Terms.h"

namespace subsume::core {

/// The line, with the newline before it, that follows "integer overflow".
inline const char *overflowNote(const Operation &operation) {
  if (operation.operandKind != OperandKind::Dynamic)
    return "";
  return "\n  this operator is typed at both `Int` and `Real`, and erased code "
         "cannot tell an `Int` from one used as a `Real`; if `Real` was meant, "
         "use `--coercions explicit`";
}

} // namespace subsume::core
