// The commands that run once and end. Each gives the exit status, or throws
// what reportingFailures() knows.
#pragma once

#include "driver/Options.h"

namespace subsume::driver {

using Words = std::vector<std::string>;

int checkCommand(const Words &paths, Options options);
int runCommand(const std::string &path, const Words &arguments,
               const Options &options);
/// With no `output`, the executable is named after the source.
int buildCommand(const std::string &path, std::string output,
                 const Options &options);
int emitCommand(Stage stage, const std::string &path, const Options &options);
int compareCommand(const std::string &claim, const Options &options);
/// With no `name`, lists them.
int examplesCommand(const std::string &name);

} // namespace subsume::driver
