#include "driver/bench/Measure.h"

#include "driver/Console.h"
#include "driver/Json.h"
#include "driver/bench/Workbench.h"
#include "driver/native/Native.h"

#include <algorithm>
#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

namespace subsume::driver::bench {

namespace {

/// Counting slows a program down, which should not cost it its counts.
constexpr double countingAllowance = 4;

/// One line on a terminal that says what is going on, and is gone at the end.
class Progress {
public:
  Progress() = default;
  Progress(const Progress &) = delete;
  Progress &operator=(const Progress &) = delete;
  ~Progress() { show(""); }

  void show(const std::string &activity) const {
    if (isTerminal)
      writeError("\r\x1b[K" + activity);
  }

private:
  bool isTerminal = isatty(STDERR_FILENO) != 0;
};

/// From "LOCATION: `SOURCE` RELATION `TARGET`". No type has a backquote.
CoercionSite parseSite(const std::string &label, uint64_t count) {
  if (!label.ends_with('`'))
    return {label, "", "", count};
  std::string rest = label.substr(0, label.size() - 1);
  auto takeAfter = [&](std::string_view separator) {
    size_t at = rest.rfind(separator);
    std::string last = rest.substr(at + separator.size());
    rest.resize(at);
    return last;
  };
  std::string target = takeAfter(" `"), relation = takeAfter("` "),
              source = takeAfter(": `");
  return {rest, source, target, count, relation};
}

Counts parseCounts(const std::string &statistics) {
  // A file's name need not be UTF-8, and JSON must.
  Json report =
      Json::parse(Json::parse(showJson(statistics)).get<std::string>());
  Counts counts{report.at("coercions"), report.at("bytesAllocated"),
                report.at("collections"), report.at("peakResidentBytes")};
  for (const Json &site : report.at("sites"))
    counts.sites.push_back(parseSite(site.at("label"), site.at("count")));
  return counts;
}

/// The line of `text` that `offset` is in, from a little before `offset`.
std::string excerpt(std::string_view text, size_t offset) {
  constexpr size_t context = 20;
  if (offset == text.size())
    return "nothing more";
  size_t start = text.substr(0, offset).rfind('\n') + 1;
  text.remove_prefix(offset - start > context ? offset - context : start);
  return backquoted(onOneLine(std::string(text.substr(0, text.find('\n')))));
}

class Measurer {
public:
  Measurer(const Input &program, const BenchOptions &bench)
      : program(program), bench(bench) {}

  void build(CoercionMode mode, Options options) {
    progress.show(fmt::format("{}: building", nameOf(mode)));
    options.check.coercions = mode;
    for (bool counts : {false, true}) {
      options.stats = counts;
      Compilation compilation(program, options);
      native::build(compilation, executable(mode, counts));
    }
    built.push_back(mode);
  }

  Comparison compare(std::optional<int64_t> size) {
    current = {program.name, size};
    expected.reset();
    for (CoercionMode mode : allModes)
      if (std::count(built.begin(), built.end(), mode) != 0)
        current.modes.push_back(
            {.mode = mode, .codeBytes = codeSizeOf(executable(mode, false))});
      else
        current.modes.push_back({mode, Outcome::NotAllowed});

    for (size_t round = 0; round <= bench.runs; ++round)
      for (size_t turn = 0; turn < current.modes.size(); ++turn)
        time(current.modes[(round + turn) % current.modes.size()], round);
    for (Measurement &measurement : current.modes)
      count(measurement);
    return current;
  }

private:
  std::string executable(CoercionMode mode, bool counts) const {
    return workbench.executable(2 * static_cast<size_t>(mode) +
                                (counts ? 1 : 0));
  }

  /// Round 0 is the warm-up.
  void time(Measurement &measurement, size_t round) {
    if (!measurement.isMeasured())
      return;
    Run result =
        run(measurement.mode, false,
            round == 0 ? "warming up"
                       : fmt::format("run {} of {}", round, bench.runs));
    if (result.timedOut || !result.failure.empty())
      measurement = {measurement.mode,
                     result.timedOut ? Outcome::TimedOut : Outcome::Failed,
                     result.failure};
    else if (round > 0)
      measurement.seconds.push_back(result.seconds);
  }

  void count(Measurement &measurement) {
    if (!measurement.isMeasured())
      return;
    Run result = run(measurement.mode, true, "counting");
    if (!result.timedOut && result.failure.empty())
      measurement.counts = parseCounts(workbench.statistics());
  }

  Run run(CoercionMode mode, bool counts, const std::string &activity) {
    std::vector<std::string> arguments = bench.arguments;
    if (current.size)
      arguments.insert(arguments.begin(), std::to_string(*current.size));
    std::string name = program.name.substr(program.name.rfind('/') + 1, 32);
    progress.show(fmt::format("{}{}, {}: {}", onOneLine(name), atSize(),
                              nameOf(mode), activity));
    Run result =
        workbench.run(executable(mode, counts), arguments, bench.input,
                      bench.timeout * (counts ? countingAllowance : 1));
    if (!result.timedOut && result.failure.empty())
      requireAgreement(mode, result.output);
    return result;
  }

  std::string atSize() const {
    return current.size ? fmt::format(" at size {}", *current.size) : "";
  }

  void requireAgreement(CoercionMode mode, const std::string &output) {
    if (!expected)
      expected = {mode, output};
    auto &[firstMode, first] = *expected;
    if (output == first)
      return;
    auto differs =
        std::mismatch(first.begin(), first.end(), output.begin(), output.end())
            .first;
    size_t offset = differs - first.begin();
    throw Disagreement(fmt::format(
        "the outputs of {}{} differ on line {}: {} prints {}, but {} prints {}",
        showPath(program.name), atSize(),
        1 + std::count(first.begin(), differs, '\n'), nameOf(firstMode),
        excerpt(first, offset), nameOf(mode), excerpt(output, offset)));
  }

  const Input &program;
  const BenchOptions &bench;
  Workbench workbench;
  Progress progress;
  std::vector<CoercionMode> built;
  Comparison current;
  /// The first output at this size, and the mode that gave it.
  std::optional<std::pair<CoercionMode, std::string>> expected;
};

} // namespace

Results measure(const Input &program, const std::vector<CoercionMode> &modes,
                const BenchOptions &bench, const Options &options) {
  Measurer measurer(program, bench);
  for (CoercionMode mode : modes)
    measurer.build(mode, options);
  if (bench.sizes.empty())
    return {measurer.compare(std::nullopt)};
  Results results;
  for (int64_t size : bench.sizes)
    results.push_back(measurer.compare(size));
  return results;
}

} // namespace subsume::driver::bench
