// The names that a declaration introduces, for completion and for editors.
#pragma once

#include "frontend/Syntax.h"

namespace subsume::driver {

struct OutlineEntry {
  enum class Kind : uint8_t {
    Type,
    Datatype,
    Constructor,
    Value,
    Function,
    Coercion
  };
  Kind kind;
  syntax::Name name;
  /// The whole definition, which includes the name.
  Span span;
};

std::vector<OutlineEntry> outlineOf(const syntax::Decl &decl);

} // namespace subsume::driver
