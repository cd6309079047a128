#pragma once

#include <string_view>

namespace subsume::backend {

/// The bytes of the runtime's static library.
std::string_view runtimeArchive();

} // namespace subsume::backend
