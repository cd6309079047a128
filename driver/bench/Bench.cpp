// Finds all that can go wrong before the first measurement, then measures, and
// then reports.
#include "driver/bench/Bench.h"

#include "driver/Console.h"
#include "driver/Json.h"
#include "driver/OutputFile.h"
#include "driver/bench/Measure.h"
#include "driver/native/Native.h"
#include "ir/core/Assumed.h"

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

namespace subsume::driver {

using namespace bench;
namespace fs = std::filesystem;

namespace {

constexpr int runtimeErrorStatus = 3;

struct Subject {
  Input program;
  std::vector<CoercionMode> modes;
};

/// Gives nothing after it has shown why the program cannot run.
std::optional<Subject> prepare(const std::string &path, Options options,
                               const std::optional<OutputFile> &plot) {
  Subject subject{readInput(path)};
  for (CoercionMode mode : allModes) {
    options.check.coercions = mode;
    Compilation compilation(subject.program, options);
    std::vector<Diagnostic> diagnostics = compilation.checked().diagnostics;
    if (mode == CoercionMode::Erased &&
        std::any_of(diagnostics.begin(), diagnostics.end(),
                    [](const Diagnostic &diagnostic) {
                      return diagnostic.errorClass == ErrorClass::Erasure;
                    }))
      continue;
    bool runs = compilation.accepted();
    try {
      if (runs)
        core::requireRunnable(*compilation.checked().program);
    } catch (const CompileError &error) {
      diagnostics.push_back(error.diagnostic);
      runs = false;
    }
    Json shown = Json::array();
    if (!runs || subject.modes.empty())
      for (const Diagnostic &diagnostic : diagnostics) {
        writeDiagnostic(compilation.sources(), diagnostic, options.color);
        shown.push_back(toJson(compilation.sources(), diagnostic));
      }
    if (!runs && options.json)
      writeOutput(showJson({{"diagnostics", shown}}) + "\n");
    if (!runs)
      return std::nullopt;
    if (plot)
      plot->spareProgram(path, compilation.importedPaths());
    subject.modes.push_back(mode);
  }
  return subject;
}

[[noreturn]] void cannot(std::string_view verb, const std::string &path,
                         std::string_view reason) {
  throw UsageError(
      fmt::format("cannot {} {}: {}", verb, showPath(path), reason));
}

void requireInput(const std::string &path) {
  std::error_code unknown;
  if (access(path.c_str(), R_OK) != 0)
    cannot("read", path, std::strerror(errno));
  if (path != BenchOptions().input && !fs::is_regular_file(path, unknown))
    cannot("use", path, "each run reads it anew, so it must be a plain file");
}

/// Modes that fail alike share one line.
bool reportFailures(const Results &results) {
  std::vector<std::string> lines;
  for (const Comparison &comparison : results)
    for (const Measurement &measurement : comparison.modes) {
      std::string line = onOneLine(measurement.failure) + "\n";
      if (measurement.outcome == Outcome::Failed &&
          std::find(lines.begin(), lines.end(), line) == lines.end())
        writeError(lines.emplace_back(line));
    }
  return !lines.empty();
}

} // namespace

int benchCommand(const std::vector<std::string> &paths,
                 const BenchOptions &bench, const Options &options) {
  native::requireBackend();
  requireInput(bench.input);
  std::optional<OutputFile> plot;
  if (!bench.plot.empty()) {
    plot.emplace(bench.plot, "`--plot`");
    plot->spare(bench.input, "the programs' input");
    plot->spareStandardOutputs();
    plot->requireWritable();
  }
  std::vector<Subject> subjects;
  for (const std::string &path : paths) {
    std::optional<Subject> subject = prepare(path, options, plot);
    if (!subject)
      return Rejected;
    subjects.push_back(std::move(*subject));
  }

  Results results;
  try {
    for (const auto &[program, modes] : subjects)
      for (Comparison &comparison : measure(program, modes, bench, options))
        results.push_back(std::move(comparison));
  } catch (const Disagreement &disagreement) {
    writeError(fmt::format("subsume: error: {}\n", disagreement.what()));
    return Rejected;
  }

  writeOutput(options.json ? showAsJson(results, bench)
              : bench.csv  ? showAsCsv(results)
                           : showTable(results, bench));
  bool failed = reportFailures(results);
  if (plot)
    plot->write(showAsSvg(results));
  return failed ? runtimeErrorStatus : Success;
}

} // namespace subsume::driver
