// Runs `subsume` on a program that a test has made.
#pragma once

#include <string>

namespace subsume {

struct Outcome {
  int status;
  /// Standard output and standard error.
  std::string text;
};

/// `arguments` are words with no quoting, such as "run --interpret".
Outcome subsumeOn(const std::string &source, const std::string &arguments);

} // namespace subsume
