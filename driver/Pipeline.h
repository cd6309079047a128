// The compiler from end to end. Every command is a few calls of this class.
//
//   bytes -parse-> syntax -check-> typed core -lower-> IR -optimize-> back end
//                                      \-interpret
#pragma once

#include "driver/Files.h"
#include "driver/Options.h"

namespace subsume {
namespace code {
struct Module;
} // namespace code

namespace driver {

/// One program on its way through the compiler. Use it on the deep stack.
class Compilation {
public:
  /// Parses and checks. Throws an OptionError if the options do not fit.
  Compilation(Input input, Options options, FileImports imports = {});

  const Sources &sources() const { return files; }
  const syntax::File &tree() const { return parsed; }
  const CheckResult &checked() const { return result; }
  bool accepted() const { return result.program != nullptr; }
  const std::vector<std::string> &importedPaths() const {
    return imports.paths;
  }

  // These need an accepted program. They throw a CompileError if it cannot run,
  // and an EnvironmentError if the machine lets them down.

  std::string emit(Stage stage);
  /// Gives the program's exit status, unless it ends the process with it.
  int run(const std::vector<std::string> &arguments);
  void build(const std::string &outputPath);

private:
  CheckResult check(const CheckOptions &checkOptions);
  /// The program with its coercions, whatever its mode.
  std::unique_ptr<core::Program> derivedProgram();
  void verify();
  code::Module optimizedModule();

  Options options;
  FileImports imports;
  Sources files;
  syntax::File parsed;
  CheckResult result;
};

} // namespace driver
} // namespace subsume
