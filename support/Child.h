// Starts another program, which cannot outlive this one.
#pragma once

#include <csignal>
#include <optional>
#include <string>
#include <vector>

namespace subsume {

struct Child {
  /// The first word is looked for on the PATH, unless it has a slash.
  std::vector<std::string> command;
  /// Entries "NAME=VALUE". Unset, this and the mask are the caller's own.
  std::optional<std::vector<std::string>> environment;
  /// The files for its standard streams. The last two may be one.
  std::string input, output, errors;
  std::optional<sigset_t> signalMask;
  bool leadsGroup = false;
};

/// Gives its id, or -1 with the cause in errno. The system kills the child when
/// the calling thread ends, even by SIGKILL.
pid_t startChild(const Child &child);

} // namespace subsume
