// Reading programs: from a path, from standard input, and through `import`.
#pragma once

#include "typecheck/Checker.h"

#include <map>

namespace subsume::driver {

/// A program's text, and the name under which diagnostics speak of it.
struct Input {
  std::string name;
  std::string bytes;
};

/// Reads `path`, or standard input for `-`. Throws a UsageError if it cannot.
Input readInput(const std::string &path);

/// A path in a one-line message.
std::string showPath(std::string_view path);

/// Imports from the disk and the bundle. An example that `subsume examples` has
/// printed, into a pipe or a file, finds the examples that it imports.
class FileImports : public ImportSource {
public:
  std::variant<Found, std::string> file(const SourceFile &importer,
                                        std::string_view path) override;
  std::string identityOf(const SourceFile &mainFile) override;
  std::string library(std::string_view name) override;

  /// Text that stands in for the file with that identity: an editor's buffers.
  std::map<std::string, std::string> unsaved;
  /// The files that have been read from the disk.
  std::vector<std::string> paths;
};

/// The path of the file that `importer` calls `path`.
std::string importedName(const SourceFile &importer, std::string_view path);

/// The same for any two paths that lead to one file.
std::string identityOfPath(const std::string &path);

} // namespace subsume::driver
