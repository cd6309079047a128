// What a syntax error probably meant. Most are habits from ML and Haskell, or
// characters that came with text pasted from a paper.
#pragma once

#include "frontend/TokenCursor.h"

namespace subsume {

/// What to write in place of the cursor's token, where `wanted` was expected.
std::optional<std::string> adviceFor(const TokenCursor &cursor,
                                     std::string_view wanted);

/// Names the character, and says what to type.
[[noreturn]] void rejectStray(std::string_view character, Span span);

} // namespace subsume
