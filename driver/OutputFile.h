// The guard on each file that a command writes: it may not be, by any link, a
// file that the command reads or also writes.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace subsume::driver {

/// Each method may throw a UsageError.
class OutputFile {
public:
  /// `setting` is how the user names another file, such as "`-o`".
  OutputFile(std::string path, std::string_view setting)
      : path(std::move(path)), setting(setting) {}

  /// Refuses to be `other`, which is `role` to the command.
  void spare(const std::string &other, std::string_view role) const;
  /// `source` may be `-`.
  void spareProgram(const std::string &source,
                    const std::vector<std::string> &imports) const;
  void spareStandardOutputs() const;
  /// So that no long work is done in vain.
  void requireWritable() const;

  /// Whole or not at all.
  void write(std::string_view bytes) const;

private:
  [[noreturn]] void refuse(std::string_view role) const;
  [[noreturn]] void cannotWrite(int error) const;

  std::string path;
  std::string_view setting;
};

} // namespace subsume::driver
