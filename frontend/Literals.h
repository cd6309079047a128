// The values of literal tokens. Each function takes the token's text and span,
// and rejects a value that its type cannot hold.
#pragma once

#include "source/Source.h"

namespace subsume {

constexpr int64_t leastInt = -(int64_t{1} << 62);

/// Whether `digits` is 2^62, which is an `Int` only after a minus sign.
bool negatesToLeastInt(std::string_view digits);

int64_t integerValue(std::string_view digits, Span span);
double realValue(std::string_view text, Span span);
std::string stringValue(std::string_view text, Span span);

} // namespace subsume
