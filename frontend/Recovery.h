// Finds where to go on after a declaration that does not parse.
#pragma once

#include "frontend/Syntax.h"
#include "frontend/TokenCursor.h"

namespace subsume {

/// Moves `cursor` from the start of a broken declaration, past the token at
/// `errorOffset`, to the next declaration. Gives the names that the skipped
/// text seems to declare.
std::vector<syntax::DeclaredName> skipBrokenDeclaration(TokenCursor &cursor,
                                                        uint32_t errorOffset,
                                                        bool underFail);

} // namespace subsume
