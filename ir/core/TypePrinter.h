// Types as the user would write them, with the user's abbreviations.
#pragma once

#include "ir/core/Types.h"

#include <functional>
#include <string>

namespace subsume {

/// What a name means where a type is shown.
enum class NameInScope : uint8_t { Nothing, ThisType, AnotherType };
/// Arguments count only for an abbreviation, where they are its spelling's.
using TypeScope = std::function<NameInScope(Symbol name, TypeId type)>;

struct TypePrintOptions {
  /// Roughly the longest text. Parts that do not fit are shown as `...`.
  size_t width = 200;
  /// Spells the root out even if it has a name, as `ask T` should.
  bool expandRoot = false;
  /// Replaces the store's spellings: a name for a part, or the empty symbol.
  std::function<Symbol(TypeId)> abbreviate;
  /// The `mu` types that bind the loose indices, innermost last.
  TypeList enclosingMus;
  /// If it is given, the text means this type in that scope. An abbreviation
  /// that is hidden there is spelled out, and another such name is marked.
  TypeScope scope;
  /// For the free variables that are not to be shown by their own names.
  const std::unordered_map<TypeId, std::string> *variableNames = nullptr;
};

/// Also prints members, blocks and propositions.
std::string showType(const TypeStore &types, TypeId type,
                     const TypePrintOptions &options = {});

} // namespace subsume
