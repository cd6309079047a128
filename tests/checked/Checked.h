// A program given as text, checked and run in the test's own process.
#pragma once

#include "typecheck/Checker.h"

#include <map>

namespace subsume {

class Checked {
public:
  /// Imports are looked up in `files`: by path, or as "library NAME".
  explicit Checked(std::string text, const CheckOptions &options = {},
                   std::map<std::string, std::string> files = {});

  bool accepted() const { return result.program != nullptr; }
  /// Each error as "LINE: CLASS".
  std::vector<std::string> errors() const;
  /// All diagnostics with their notes, to show when a test fails.
  std::string messages() const;
  /// The answer to each `check` and `ask` of a claim.
  std::vector<Answer> answers() const;

  struct Run {
    /// An exit status, or outOfSteps.
    int status;
    std::string output;
    bool operator==(const Run &) const = default;
  };
  /// Interprets an accepted program.
  Run run(uint64_t maxSteps = 1'000'000);

  Sources sources;
  CheckResult result;
};

} // namespace subsume
