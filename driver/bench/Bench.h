// `subsume bench`: what coercions cost. docs/coercions.md has the method.
#pragma once

#include "driver/Options.h"

namespace subsume::driver {

struct BenchOptions {
  std::vector<std::string> arguments;
  /// Each is put before the arguments in turn.
  std::vector<int64_t> sizes;
  unsigned runs = 5;
  /// For one run, in seconds.
  double timeout = 60;
  /// The programs' standard input.
  std::string input = "/dev/null";
  std::string plot;
  bool csv = false;
};

// The values of options. Each throws a UsageError.
unsigned parseRuns(const std::string &word);
double parseTimeout(const std::string &word);
/// In increasing order, without repeats.
std::vector<int64_t> parseSizes(const std::string &word);

int benchCommand(const std::vector<std::string> &paths,
                 const BenchOptions &bench, const Options &options);

} // namespace subsume::driver
