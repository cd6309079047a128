// `subsume lsp`: the Language Server Protocol, version 3.17, on standard input
// and output.
#pragma once

#include "driver/Options.h"

namespace subsume::driver {

int lspCommand(const Options &options);

} // namespace subsume::driver
