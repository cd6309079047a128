#pragma once

#include <string>
#include <string_view>

namespace subsume::backend {

/// Links an object file with the runtime, as buildExecutable promises.
void link(std::string_view object, const std::string &path);

} // namespace subsume::backend
