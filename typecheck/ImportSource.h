// Where imported text comes from. The checker itself reads no file.
#pragma once

#include "source/Source.h"

#include <variant>

namespace subsume {

class ImportSource {
public:
  virtual ~ImportSource() = default;
  struct Found {
    /// The same for two paths to one file; for the main file see identityOf().
    std::string identity;
    /// For diagnostics.
    std::string name;
    std::string bytes;
  };
  /// A file, relative to `importer`; or why it cannot be read.
  virtual std::variant<Found, std::string> file(const SourceFile &importer,
                                                std::string_view path) = 0;
  virtual std::string identityOf(const SourceFile &mainFile) = 0;
  /// The text of a library that the table of calculi lists.
  virtual std::string library(std::string_view name) = 0;
};

} // namespace subsume
