// `subsume repl`.
#pragma once

#include "driver/Options.h"

namespace subsume::driver {

/// Loads `path` first, unless it is empty.
int replCommand(const std::string &path, const Options &options);

} // namespace subsume::driver
