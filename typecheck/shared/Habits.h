// Names that a reader of ML or Haskell reaches for, and what Subsume has.
#pragma once

#include <optional>
#include <string_view>

namespace subsume {

/// Advice for an unbound name, if it is one of those.
std::optional<std::string_view> adviceFor(std::string_view name);

} // namespace subsume
