// The first half of the compiler, which needs no back end. The second is in
// native/Native.h.
//
//   bytes -parse-> syntax -check-> typed core -interpret->
#pragma once

#include "driver/Files.h"
#include "driver/Options.h"

namespace subsume::driver {

/// One program on its way through the compiler. Use it on the deep stack.
class Compilation {
public:
  /// Parses and checks. Throws an OptionError if the options do not fit.
  Compilation(Input input, Options options, FileImports imports = {});

  const Options &options() const { return given; }
  const Sources &sources() const { return files; }
  const syntax::File &tree() const { return parsed; }
  const CheckResult &checked() const { return result; }
  bool accepted() const { return result.program != nullptr; }
  const std::vector<std::string> &importedPaths() const {
    return imports.paths;
  }

  // These need an accepted program, and may throw a CompileError.

  std::string showCore();
  /// The program without its assumptions, if it needs none of them to run.
  core::Program &runnable();
  /// Gives the program's exit status.
  int interpret(const std::vector<std::string> &arguments);

private:
  CheckResult check(const CheckOptions &checkOptions);
  /// The program with its coercions, whatever its mode.
  std::unique_ptr<core::Program> derivedProgram();
  void verify();

  Options given;
  FileImports imports;
  Sources files;
  syntax::File parsed;
  CheckResult result;
};

} // namespace subsume::driver
