// The reference interpreter. It runs typed core as it stands and shares no
// lowering with the back end, which makes it the oracle for every mode.
#pragma once

#include "ir/core/Program.h"

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

namespace subsume {

struct InterpretOptions {
  std::vector<std::string> arguments;
  /// Null stands for the process's standard input, output and error.
  std::istream *input = nullptr;
  std::ostream *output = nullptr, *errors = nullptr;
  /// In bytes. Unset, they come from SUBSUME_STACK and SUBSUME_HEAP.
  std::optional<size_t> stackLimit, heapLimit;
  /// Gives up after this many steps of the machine.
  std::optional<uint64_t> stepLimit;
};

/// What interpret() returns when it gives up. It is no exit status.
inline constexpr int outOfSteps = -1;

/// Runs a program of any mode that has been through core::dropAssumptions(),
/// and returns its exit status: 0, or 3 after writing the line of a run-time
/// error. The program only gains types. Call this on the deep stack.
int interpret(core::Program &program, const Sources &sources,
              const InterpretOptions &options = {});

} // namespace subsume
