#include "driver/Files.h"

#include "base/Descriptors.h"
#include "driver/Bundle.h"
#include "driver/Options.h"
#include "source/Render.h"

#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <fmt/core.h>
#include <unistd.h>

namespace subsume::driver {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view standardInputName = "<stdin>";
/// Put before the path of a bundled example, to name it.
constexpr std::string_view bundlePrefix = "<bundled>/";

/// Stops soon after the parser's limit, since a device may never end. Leaves
/// the cause of a failure in errno.
std::optional<std::string> readAll(int descriptor) {
  std::string bytes;
  std::vector<char> block(size_t{1} << 16);
  while (bytes.size() <= maxSourceBytes) {
    ssize_t count = base::readSome(descriptor, block.data(), block.size());
    if (count < 0)
      return std::nullopt;
    if (count == 0)
      break;
    bytes.append(block.data(), count);
  }
  return bytes;
}

std::optional<std::string> readFile(const std::string &path) {
  int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0)
    return std::nullopt;
  std::optional<std::string> bytes = readAll(descriptor);
  int cause = errno;
  close(descriptor);
  errno = cause;
  return bytes;
}

/// The bundled example that `importer` means by `path`: one beside the example
/// that it is a copy of, or else, for a pipe, the first of that name.
const BundledFile *bundledImport(const SourceFile &importer,
                                 std::string_view path) {
  for (const BundledFile &example : bundledFiles())
    if (example.text == importer.text())
      return findBundled(
          fs::path(example.path).replace_filename(path).string());
  if (importer.name() == standardInputName)
    for (const BundledFile &example : bundledFiles())
      if (example.path.starts_with("examples/") &&
          fs::path(example.path).filename() == path)
        return &example;
  return nullptr;
}

} // namespace

std::string showPath(std::string_view path) {
  constexpr size_t longest = 300;
  std::string shown = printable(path.substr(0, longest));
  std::replace(shown.begin(), shown.end(), '\n', ' ');
  return "`" + shown + (path.size() > longest ? "...`" : "`");
}

Input readInput(const std::string &path) {
  bool piped = path == "-";
  std::optional<std::string> bytes =
      piped ? readAll(STDIN_FILENO) : readFile(path);
  if (!bytes) {
    std::string cause = std::strerror(errno);
    throw UsageError(fmt::format("cannot read {}: {}",
                                 piped ? "standard input" : showPath(path),
                                 cause));
  }
  return {piped ? std::string(standardInputName) : path, std::move(*bytes)};
}

std::string identityOfPath(const std::string &path) {
  std::error_code error;
  fs::path canonical = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? path : canonical.string();
}

std::string importedName(const SourceFile &importer, std::string_view path) {
  return (fs::path(importer.name()).parent_path() / path).string();
}

std::variant<ImportSource::Found, std::string>
FileImports::file(const SourceFile &importer, std::string_view path) {
  std::string name = importedName(importer, path);
  std::string identity = identityOfPath(name);
  if (auto buffer = unsaved.find(identity); buffer != unsaved.end())
    return Found{identity, name, buffer->second};

  std::error_code error;
  fs::file_status status = fs::status(name, error);
  if (error) {
    const BundledFile *example = bundledImport(importer, path);
    if (!example)
      return error.message();
    name = std::string(bundlePrefix) + std::string(example->path);
    return Found{name, name, std::string(example->text)};
  }
  // To read a pipe or a terminal could take for ever.
  if (!fs::is_regular_file(status))
    return "it is not a regular file";
  std::optional<std::string> bytes = readFile(name);
  if (!bytes)
    return std::strerror(errno);
  paths.push_back(name);
  return Found{identity, name, std::move(*bytes)};
}

std::string FileImports::identityOf(const SourceFile &mainFile) {
  return identityOfPath(mainFile.name());
}

std::string FileImports::library(std::string_view name) {
  const BundledFile *found = findBundled(fmt::format("library/{}.sub", name));
  invariant(found != nullptr, "a calculus lists a library that is not bundled");
  return std::string(found->text);
}

} // namespace subsume::driver
