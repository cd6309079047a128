#include "driver/Pipeline.h"

#include "ir/core/Assumed.h"
#include "ir/core/CorePrinter.h"
#include "ir/interpret/Interpret.h"
#include "ir/verify/Verify.h"

namespace subsume::driver {

Compilation::Compilation(Input input, Options options, FileImports imports)
    : given(std::move(options)), imports(std::move(imports)),
      parsed(parseFile(
          files, files.add(std::move(input.name), std::move(input.bytes)))),
      result(check(given.check)) {
  if (given.verify && accepted())
    verify();
}

CheckResult Compilation::check(const CheckOptions &checkOptions) {
  return checkProgram(files, parsed, parsed.decls, imports, checkOptions);
}

std::unique_ptr<core::Program> Compilation::derivedProgram() {
  CheckOptions deriving = given.check;
  deriving.keepsProofs = given.verify;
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
            verify::findFault(*derivedProgram(), result.calculus->logic))
      internalError(files.location(fault->span) +
                    ": the verifier refuses this: " + fault->reason);
  } catch (CompileError &error) {
    error.diagnostic.notes.push_back(
        {"this came of deriving the coercions, for `--verify`"});
    result.diagnostics.push_back(std::move(error.diagnostic));
    result.program.reset();
  }
}

std::string Compilation::showCore() {
  return core::showProgram(
      result.program->derivesCoercions() ? *result.program : *derivedProgram());
}

core::Program &Compilation::runnable() {
  core::dropAssumptions(*result.program);
  return *result.program;
}

int Compilation::interpret(const std::vector<std::string> &arguments) {
  return subsume::interpret(runnable(), files, {arguments});
}

} // namespace subsume::driver
