// The checker's results as JSON, for `--json`. docs/commands.md has the schema.
#pragma once

#include "typecheck/Checker.h"

#include <nlohmann/json_fwd.hpp>

namespace subsume::driver {

using Json = nlohmann::ordered_json;

Json toJson(const Sources &sources, const Diagnostic &diagnostic);
Json toJson(const Sources &sources, FileId mainFile, const CheckResult &result);

/// Valid JSON even if a file's name is not UTF-8. One line if `indent` is -1.
std::string showJson(const Json &value, int indent = 2);

} // namespace subsume::driver
