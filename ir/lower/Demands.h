// A thunk is not needed for a `let` whose body begins by forcing its variable:
// evaluating it at once does the same things in the same order. That holds only
// by need, where a later use would not evaluate it again.
#pragma once

#include "ir/core/Terms.h"

#include <optional>
#include <unordered_map>

namespace subsume::lowering {

class Demands {
public:
  bool isForcedAtOnce(const core::Let &let) {
    return firstForced(*let.body) == let.binding.variable;
  }

private:
  /// The variable that evaluating `term` forces before it does anything else.
  std::optional<core::VariableId> firstForced(const core::Term &term);

  std::unordered_map<const core::Let *, std::optional<core::VariableId>> ofLets;
};

} // namespace subsume::lowering
