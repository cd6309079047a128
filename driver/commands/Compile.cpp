// `subsume run`, `build` and `emit`: check one file, then take it further.

#include "driver/Console.h"
#include "driver/OutputFile.h"
#include "driver/commands/Commands.h"
#include "driver/native/Native.h"

#include <filesystem>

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

} // namespace

int runCommand(const std::string &path, const Words &arguments,
               const Options &options) {
  if (options.interpret && options.stats)
    throw UsageError(
        "`--stats` measures compiled code, so it excludes `--interpret`");
  if (!options.interpret)
    native::requireBackend();
  return ifAccepted(
      path, options, Answers::Shown, [&](Compilation &compilation) {
        if (const char *report = std::getenv("SUBSUME_STATS_FILE");
            report && options.stats)
          OutputFile(report, "SUBSUME_STATS_FILE")
              .spareProgram(path, compilation.importedPaths());
        return options.interpret ? compilation.interpret(arguments)
                                 : native::run(compilation, arguments);
      });
}

int buildCommand(const std::string &path, std::string output,
                 const Options &options) {
  native::requireBackend();
  if (output.empty())
    output = path == "-" ? "a.out" : fs::path(path).stem().string();
  return ifAccepted(
      path, options, Answers::Shown, [&](Compilation &compilation) {
        OutputFile executable(output, "`-o`");
        executable.spareProgram(path, compilation.importedPaths());
        executable.spareStandardOutputs();
        executable.requireWritable();
        native::build(compilation, output);
        return Success;
      });
}

int emitCommand(Stage stage, const std::string &path, const Options &options) {
  if (stage == Stage::Llvm || stage == Stage::Assembly)
    native::requireBackend();
  return ifAccepted(
      path, options, Answers::Hidden, [&](Compilation &compilation) {
        writeOutput(stage == Stage::Core ? compilation.showCore()
                                         : native::emit(compilation, stage));
        return Success;
      });
}

} // namespace subsume::driver
