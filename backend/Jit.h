#pragma once

#include <string>
#include <vector>

namespace subsume::backend {

/// Loads object files into this process, and calls their `main`.
int runObjects(const std::vector<std::string> &objects,
               const std::vector<std::string> &arguments);

} // namespace subsume::backend
