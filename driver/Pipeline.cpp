#include "driver/Pipeline.h"

#include "backend/Backend.h"
#include "driver/Console.h"
#include "ir/code/Printer.h"
#include "ir/core/Assumed.h"
#include "ir/core/CorePrinter.h"
#include "ir/interpret/Interpret.h"
#include "ir/lower/Lower.h"
#include "ir/optimize/Optimize.h"
#include "ir/verify/Verify.h"

#include <mutex>

namespace subsume::driver {
namespace {

/// LLVM does not survive an exception. While this lives, a lack of memory ends
/// the process instead.
class ExitIfOutOfMemory {
public:
  ExitIfOutOfMemory() : previous(std::set_new_handler(exit)) {}
  ExitIfOutOfMemory(const ExitIfOutOfMemory &) = delete;
  ExitIfOutOfMemory &operator=(const ExitIfOutOfMemory &) = delete;
  ~ExitIfOutOfMemory() { std::set_new_handler(previous); }

private:
  static void exit() {
    static std::mutex firstThread;
    firstThread.lock();
    std::quick_exit(reportLackOfMemory());
  }

  std::new_handler previous;
};

} // namespace

Compilation::Compilation(Input input, Options options, FileImports imports)
    : options(std::move(options)), imports(std::move(imports)),
      parsed(parseFile(
          files, files.add(std::move(input.name), std::move(input.bytes)))),
      result(check(this->options.check)) {
  if (this->options.verify && accepted())
    verify();
}

CheckResult Compilation::check(const CheckOptions &checkOptions) {
  return checkProgram(files, parsed, parsed.decls, imports, checkOptions);
}

std::unique_ptr<core::Program> Compilation::derivedProgram() {
  CheckOptions deriving = options.check;
  deriving.keepsProofs = options.verify;
  if (!result.program->derivesCoercions())
    deriving.coercions = CoercionMode::Explicit;
  CheckResult derived = check(deriving);
  if (!derived.program)
    throw CompileError(*std::find_if(
        derived.diagnostics.begin(), derived.diagnostics.end(),
        [](const Diagnostic &one) { return one.severity == Severity::Error; }));
  return std::move(derived.program);
}

void Compilation::verify() {
  try {
    if (auto fault =
            verify::findFault(*derivedProgram(), result.calculus->constructs))
      internalError(files.location(fault->span) +
                    ": the verifier refuses this: " + fault->reason);
  } catch (CompileError &error) {
    error.diagnostic.notes.push_back(
        {"this came of deriving the coercions, for `--verify`"});
    result.diagnostics.push_back(std::move(error.diagnostic));
    result.program.reset();
  }
}

code::Module Compilation::optimizedModule() {
  core::dropAssumptions(*result.program);
  code::Module module = lower(*result.program, files, {options.stats});
  code::optimize(module, {options.level, options.verify});
  return module;
}

std::string Compilation::emit(Stage stage) {
  ExitIfOutOfMemory guard;
  backend::Options backendOptions{options.level, options.verify};
  switch (stage) {
  case Stage::Core:
    return core::showProgram(result.program->derivesCoercions()
                                 ? *result.program
                                 : *derivedProgram());
  case Stage::Ir:
    return code::print(optimizedModule());
  case Stage::Llvm:
    return backend::emitLlvm(optimizedModule(), backendOptions);
  case Stage::Assembly:
    return backend::emitAssembly(optimizedModule(), backendOptions);
  }
  internalError("unknown stage");
}

int Compilation::run(const std::vector<std::string> &arguments) {
  if (!options.interpret) {
    ExitIfOutOfMemory guard;
    return backend::run(optimizedModule(), {options.level, options.verify},
                        arguments);
  }
  core::dropAssumptions(*result.program);
  return interpret(*result.program, files, {arguments});
}

void Compilation::build(const std::string &outputPath) {
  ExitIfOutOfMemory guard;
  backend::buildExecutable(optimizedModule(), {options.level, options.verify},
                           outputPath);
}

} // namespace subsume::driver
