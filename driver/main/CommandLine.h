// From the words of the command line to a command and its options.
#pragma once

#include <string>
#include <vector>

namespace subsume::driver {

/// Runs the command that `words` name, which leave out the executable's own
/// name, and gives its exit status.
int runCommandLine(std::vector<std::string> words);

} // namespace subsume::driver
