// Finds all that can go wrong before the first measurement, then measures, and
// then reports.
#include "driver/bench/Bench.h"

#include "driver/Console.h"
#include "driver/Json.h"
#include "driver/Pipeline.h"
#include "driver/bench/Measure.h"
#include "ir/core/Assumed.h"

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fmt/core.h>
#include <fstream>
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
std::optional<Subject> prepare(const std::string &path, Options options) {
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

void requireWritable(const std::string &plot,
                     const std::vector<std::string> &sources) {
  std::error_code missing;
  for (const std::string &source : sources)
    if (fs::equivalent(source, plot, missing))
      cannot("write", plot, "it is one of the programs");
  if (fs::is_directory(plot, missing))
    cannot("write", plot, std::strerror(EISDIR));
  fs::path folder = fs::path(plot).parent_path() / ".";
  if (access(fs::exists(plot, missing) ? plot.c_str() : folder.c_str(), W_OK) !=
      0)
    cannot("write", plot, std::strerror(errno));
}

/// A plain file appears whole or not at all.
void writePlot(const std::string &path, const std::string &svg) {
  std::error_code error;
  fs::file_status status = fs::symlink_status(path, error);
  bool replaces = !fs::exists(status) || fs::is_regular_file(status);
  std::string draft = replaces ? fmt::format("{}.{}", path, getpid()) : path;
  std::ofstream file(draft, std::ios::binary);
  file << svg;
  file.close();
  if (file && (!replaces || std::rename(draft.c_str(), path.c_str()) == 0))
    return;
  std::string reason = std::strerror(errno);
  if (replaces)
    fs::remove(draft, error);
  cannot("write", path, reason);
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
  requireInput(bench.input);
  if (!bench.plot.empty())
    requireWritable(bench.plot, paths);
  std::vector<Subject> subjects;
  for (const std::string &path : paths) {
    std::optional<Subject> subject = prepare(path, options);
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
  if (!bench.plot.empty())
    writePlot(bench.plot, showAsSvg(results));
  return failed ? runtimeErrorStatus : Success;
}

} // namespace subsume::driver
