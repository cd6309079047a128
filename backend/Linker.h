#pragma once

#include <string>
#include <vector>

namespace subsume::backend {

/// Links object files with the runtime, as buildExecutable promises.
void link(const std::vector<std::string> &objects, const std::string &path);

} // namespace subsume::backend
