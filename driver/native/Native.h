// The second half of the compiler.
//
//   typed core -lower-> IR -optimize-> IR -LLVM-> machine code
//
// Each function needs an accepted program. It throws a CompileError if that
// cannot run, and a UsageError if the machine, or this build, lacks something.
#pragma once

#include "driver/Pipeline.h"

namespace subsume::driver::native {

/// For a command to call before it does any work in vain.
void requireBackend();

/// Any stage after Core.
std::string emit(Compilation &compilation, Stage stage);
/// Gives the program's exit status, unless it ends the process with it.
int run(Compilation &compilation, const std::vector<std::string> &arguments);
void build(Compilation &compilation, const std::string &outputPath);

} // namespace subsume::driver::native
