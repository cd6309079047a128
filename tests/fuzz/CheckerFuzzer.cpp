// Checks any text, and drops what is rejected until a program is left. That one
// must be accepted in each mode, pass the verifier, lower to valid IR, and
// print the same in each mode.

#include "ir/core/Assumed.h"
#include "ir/interpret/Interpret.h"
#include "ir/lower/Lower.h"
#include "ir/optimize/Optimize.h"
#include "ir/verify/Verify.h"
#include "tests/checked/Checked.h"
#include "tests/fuzz/Fuzzer.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>

using namespace subsume;

namespace {

constexpr uint64_t fuel = 2'000, steps = 3'000;

std::map<std::string, std::string> readLibraries() {
  std::map<std::string, std::string> files;
  for (const auto &entry : std::filesystem::directory_iterator(SUBSUME_LIBRARY))
    std::getline(std::ifstream(entry.path()),
                 files["library " + entry.path().stem().string()], '\0');
  return files;
}

Checked check(const std::string &text, std::optional<CoercionMode> mode) {
  static const auto libraries = readLibraries();
  return Checked(
      text, {.coercions = mode, .fuel = fuel, .keepsProofs = mode.has_value()},
      libraries);
}

/// The text with spaces for the declarations that have errors.
std::string withoutErrors(Checked &checked) {
  // The main file is the first.
  const auto main = static_cast<FileId>(1);
  std::string text(checked.sources.file(main).text());
  syntax::File file = parseFile(checked.sources, main);
  for (const Diagnostic &diagnostic : checked.result.diagnostics) {
    requireShort(checked.sources, diagnostic);
    auto after = std::partition_point(
        file.decls.begin(), file.decls.end(), [&](const syntax::Decl *decl) {
          return decl->span.begin <= diagnostic.span.begin;
        });
    if (diagnostic.severity == Severity::Error && after != file.decls.begin() &&
        diagnostic.span.file == main)
      std::fill(text.begin() + after[-1]->span.begin,
                after == file.decls.end() ? text.end()
                                          : text.begin() + after[0]->span.begin,
                ' ');
  }
  return text;
}

/// What the program prints, unless it meets a limit or an assumption.
std::optional<std::string> compileAndRun(Checked &checked, int level) {
  core::Program &program = *checked.result.program;
  try {
    core::dropAssumptions(program);
  } catch (const CompileError &) {
    return std::nullopt;
  }
  std::istringstream input;
  std::ostringstream output;
  int status = interpret(program, checked.sources,
                         {.input = &input,
                          .output = &output,
                          .errors = &output,
                          .stepLimit = steps});
  code::Module module = lower(program, checked.sources);
  code::optimize(module, {.level = level, .verify = true});
  return status == outOfSteps ? std::nullopt : std::optional(output.str());
}

void compareModes(Checked &plain, const std::string &text) {
  // One mode and level for each input keeps the rounds short.
  Checked derived = check(text, text.size() % 2 == 0 ? CoercionMode::Explicit
                                                     : CoercionMode::Naive);
  for (const Diagnostic &diagnostic : derived.result.diagnostics)
    if (diagnostic.severity == Severity::Error &&
        diagnostic.errorClass != ErrorClass::Limit &&
        diagnostic.errorClass != ErrorClass::Check)
      internalError("deriving changes the verdict: " + derived.messages());
  if (!derived.accepted())
    return;
  invariant(plain.answers() == derived.answers(), "deriving changes an answer");
  if (auto fault = verify::findFault(*derived.result.program,
                                     derived.result.calculus->logic))
    internalError(derived.sources.location(fault->span) + ": " + fault->reason);

  int level = text.size() % 8 < 2 ? 2 : 0;
  auto erased = compileAndRun(plain, level);
  auto coerced = compileAndRun(derived, level);
  invariant(!erased || !coerced || erased == coerced,
            "the modes print differently");
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char *data, size_t size) {
  limitStack();
  std::string text(data, size);
  try {
    for (int round = 0; round < 3; ++round) {
      Checked checked = check(text, std::nullopt);
      if (checked.accepted()) {
        compareModes(checked, text);
        break;
      }
      text = withoutErrors(checked);
    }
  } catch (const StackExhausted &) {
    // The driver reports this as a limit. The input is of no further use.
    return -1;
  }
  return 0;
}
