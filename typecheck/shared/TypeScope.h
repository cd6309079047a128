// The type names in scope, as the printer needs them for an answer.
#pragma once

#include "ir/core/TypePrinter.h"

namespace subsume {

class Session;

/// It looks at the scope as it is when a type is printed.
TypeScope typeScopeOf(Session &session);

} // namespace subsume
