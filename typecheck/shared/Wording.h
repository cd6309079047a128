// Phrases that the messages of all calculi share.
#pragma once

#include "typecheck/shared/Mismatch.h"

namespace subsume {

/// A type in backquotes, short enough for a line that names two.
std::string quoted(const TypeStore &types, const OpenType &type);
std::string quoted(const TypeStore &types, TypeId type);

/// "1 field" or "2 fields".
std::string counted(size_t count, std::string_view noun);

/// "a", "a and b" or "a, b and c", with this `conjunction`.
std::string listed(const std::vector<std::string> &items,
                   std::string_view conjunction);

} // namespace subsume
