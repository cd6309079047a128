// A temporary folder for executables, and the running of them. A signal that
// ends Subsume also ends the running program and removes the folder.
#pragma once

#include <string>
#include <vector>

namespace subsume::driver::bench {

struct Run {
  bool timedOut = false;
  /// Its last line of standard error, or how it ended; empty if it succeeded.
  std::string failure;
  /// Processor time, in the program and in the system.
  double seconds = 0;
  std::string output;
};

/// There is one at a time. Each method may throw a UsageError.
class Workbench {
public:
  Workbench();
  Workbench(const Workbench &) = delete;
  Workbench &operator=(const Workbench &) = delete;
  ~Workbench();

  static constexpr size_t executableCount = 6;
  /// A path for an executable.
  std::string executable(size_t n) const;

  Run run(const std::string &executable, std::vector<std::string> arguments,
          const std::string &input, double timeout);
  /// The JSON that the last instrumented run wrote.
  std::string statistics() const;
};

/// The bytes of machine code in an executable.
uint64_t codeSizeOf(const std::string &executable);

} // namespace subsume::driver::bench
