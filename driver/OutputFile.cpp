#include "driver/OutputFile.h"

#include "base/WholeFile.h"
#include "driver/Files.h"
#include "driver/Options.h"

#include <cstring>
#include <filesystem>
#include <fmt/core.h>
#include <unistd.h>

namespace subsume::driver {

namespace fs = std::filesystem;
using base::isSameFile;

void OutputFile::spare(const std::string &other, std::string_view role) const {
  if (isSameFile(path.c_str(), other.c_str()))
    refuse(fmt::format("{}, {}", showPath(other), role));
}

void OutputFile::spareProgram(const std::string &source,
                              const std::vector<std::string> &imports) const {
  if (source != "-")
    spare(source, "one of the programs' sources");
  else if (isSameFile(path.c_str(), STDIN_FILENO))
    refuse("the program on standard input");
  for (const std::string &imported : imports)
    spare(imported, "which is imported");
}

void OutputFile::spareStandardOutputs() const {
  if (isSameFile(path.c_str(), STDOUT_FILENO))
    refuse("standard output");
  if (isSameFile(path.c_str(), STDERR_FILENO))
    refuse("standard error");
}

void OutputFile::requireWritable() const {
  std::error_code unknown;
  fs::file_status status = fs::status(path, unknown);
  if (fs::is_directory(status))
    cannotWrite(EISDIR);
  if (access(path.c_str(), W_OK) != 0 && errno != ENOENT && errno != ETXTBSY)
    cannotWrite(errno);
  // A draft goes beside a file that is new, or that has something to lose.
  fs::path folder = fs::path(identityOfPath(path)).parent_path();
  bool isDrafted = !fs::exists(status) || (fs::is_regular_file(status) &&
                                           !fs::is_empty(path, unknown));
  if (isDrafted && access(folder.c_str(), W_OK) != 0)
    cannotWrite(errno);
}

void OutputFile::write(std::string_view bytes) const {
  if (int error =
          base::writeWholeFile(path.c_str(), bytes.data(), bytes.size()))
    cannotWrite(error);
}

void OutputFile::refuse(std::string_view role) const {
  throw UsageError(
      fmt::format("the output {} would overwrite {}; name another with {}",
                  showPath(path), role, setting));
}

void OutputFile::cannotWrite(int error) const {
  throw UsageError(
      fmt::format("cannot write {}: {}", showPath(path), std::strerror(error)));
}

} // namespace subsume::driver
