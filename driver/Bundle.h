// The libraries and examples, which are part of the executable so that it works
// from anywhere. cmake/Bundle.cmake writes the table.
#pragma once

#include <span>
#include <string_view>

namespace subsume::driver {

struct BundledFile {
  /// Such as `library/nat.sub` or `examples/iso/records.sub`.
  std::string_view path;
  std::string_view text;
};

/// In order of path.
std::span<const BundledFile> bundledFiles();

inline const BundledFile *findBundled(std::string_view path) {
  for (const BundledFile &file : bundledFiles())
    if (file.path == path)
      return &file;
  return nullptr;
}

} // namespace subsume::driver
