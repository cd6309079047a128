// From optimised IR to machine code, through LLVM. Each entry point takes a
// module that code::optimize has prepared, and is called on the deep stack.
//
// A compiled program exits with 0, or with 3 after a line on standard error:
// "FILE:LINE:COLUMN: runtime error: ...". It reads SUBSUME_STACK, SUBSUME_HEAP
// and SUBSUME_GC_STRESS. If Module::reportsStats is set, it ends by writing its
// statistics to standard error, or, if SUBSUME_STATS_FILE names a file, there:
//   {"coercions": N, "bytesAllocated": N, "collections": N,
//    "majorCollections": N, "peakHeapBytes": N, "peakResidentBytes": N,
//    "sites": [{"label": "...", "count": N}, ...]}   (most used first, no
//    zeros)
#pragma once

#include "ir/code/Code.h"

#include <stdexcept>
#include <string>
#include <vector>

namespace subsume::backend {

struct Options {
  int level = 2;       ///< 0 to 3
  bool verify = false; ///< run LLVM's verifier; a failure is an InternalError
};

/// The machine is at fault, not the program: no linker, an unwritable output.
/// The message is one line, without a prefix. The exit status is 2.
struct EnvironmentError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Null, unless this is a build without LLVM, in which the functions below
/// only throw an EnvironmentError with this text.
const char *whyAbsent();

/// Compiles in memory and runs, on file descriptors 0, 1 and 2: flush your own
/// buffers first. Returns 0 when the program ends. A run-time error ends the
/// process with status 3, and a closed pipe with 0, so fork to survive them.
int run(const code::Module &module, const Options &options,
        const std::vector<std::string> &arguments);

/// Links an executable with `$CC`, or else `cc`. It appears at `path` whole or
/// not at all: after a failure or Ctrl-C, an older file there is intact.
void buildExecutable(const code::Module &module, const Options &options,
                     const std::string &path);

/// LLVM's IR after its optimiser.
std::string emitLlvm(const code::Module &module, const Options &options);
std::string emitAssembly(const code::Module &module, const Options &options);

} // namespace subsume::backend
