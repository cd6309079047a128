#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace subsume::backend {

/// Loads an object file into this process, and calls its `main`.
int runObject(std::string_view object,
              const std::vector<std::string> &arguments);

} // namespace subsume::backend
