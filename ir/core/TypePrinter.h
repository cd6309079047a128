// Types as the user would write them, with the user's abbreviations.
#pragma once

#include "ir/core/Types.h"

#include <functional>
#include <string>

namespace subsume {

struct TypePrintOptions {
  /// Roughly the longest text. Parts that do not fit are shown as `...`.
  size_t width = 200;
  /// Spells the root out even if it has a name, as `ask T` should.
  bool expandRoot = false;
  /// Replaces the store's spellings: a name for a part, or the empty symbol.
  std::function<Symbol(TypeId)> abbreviate;
  /// The `mu` types that bind the loose indices, innermost last.
  TypeList enclosingMus;
};

/// Also prints members, blocks and propositions.
std::string showType(const TypeStore &types, TypeId type,
                     const TypePrintOptions &options = {});

} // namespace subsume
