// `subsume run`, `build` and `emit`: check one file, then take it further.

#include "driver/Console.h"
#include "driver/Pipeline.h"
#include "driver/commands/Commands.h"

#include <filesystem>
#include <fmt/core.h>

namespace subsume::driver {
namespace {

namespace fs = std::filesystem;

/// Whether the answers to `ask` may share standard output with what follows.
enum class Answers : uint8_t { Shown, Hidden };

int ifAccepted(const std::string &path, const Options &options, Answers answers,
               const std::function<int(Compilation &)> &proceed) {
  Compilation compilation(readInput(path), options);
  if (answers == Answers::Shown)
    writeAnswers(compilation.checked());
  writeDiagnostics(compilation.sources(), compilation.checked(), options.color);
  if (!compilation.accepted())
    return Rejected;
  try {
    return proceed(compilation);
  } catch (const CompileError &error) {
    writeDiagnostic(compilation.sources(), error.diagnostic, options.color);
    return Rejected;
  }
}

void refuseToOverwrite(const std::string &source, const std::string &output) {
  std::error_code missing;
  if (fs::equivalent(source, output, missing))
    throw UsageError(fmt::format("the output {} would overwrite the program's "
                                 "source; name another with `-o`",
                                 showPath(output)));
}

} // namespace

int runCommand(const std::string &path, const Words &arguments,
               const Options &options) {
  if (options.interpret && options.stats)
    throw UsageError(
        "`--stats` measures compiled code, so it excludes `--interpret`");
  return ifAccepted(
      path, options, Answers::Shown,
      [&](Compilation &compilation) { return compilation.run(arguments); });
}

int buildCommand(const std::string &path, std::string output,
                 const Options &options) {
  if (output.empty())
    output = path == "-" ? "a.out" : fs::path(path).stem().string();
  return ifAccepted(
      path, options, Answers::Shown, [&](Compilation &compilation) {
        refuseToOverwrite(path == "-" ? "/dev/stdin" : path, output);
        for (const std::string &imported : compilation.importedPaths())
          refuseToOverwrite(imported, output);
        compilation.build(output);
        return Success;
      });
}

int emitCommand(Stage stage, const std::string &path, const Options &options) {
  return ifAccepted(path, options, Answers::Hidden,
                    [&](Compilation &compilation) {
                      writeOutput(compilation.emit(stage));
                      return Success;
                    });
}

} // namespace subsume::driver
