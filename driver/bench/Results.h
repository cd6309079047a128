// What `bench` finds, and the forms in which it is shown.
#pragma once

#include "driver/bench/Bench.h"

#include <optional>

namespace subsume::driver::bench {

inline constexpr CoercionMode allModes[] = {
    CoercionMode::Erased, CoercionMode::Explicit, CoercionMode::Naive};

enum class Outcome : uint8_t { Measured, NotAllowed, TimedOut, Failed };

struct CoercionSite {
  /// "FILE:LINE:COLUMN". The types are empty for a group of sites.
  std::string location, source, target;
  uint64_t count;
  /// "<:", or "narrowed to" for a typed pattern.
  std::string relation;
};

/// From the instrumented run.
struct Counts {
  uint64_t coercions, bytesAllocated, collections, peakMemoryBytes;
  /// The costliest first.
  std::vector<CoercionSite> sites;
};

/// A median, within a confidence interval of about 95% if there are five
/// samples or more.
struct Estimate {
  double median, low, high;
};

struct Measurement {
  CoercionMode mode;
  Outcome outcome = Outcome::Measured;
  /// Why it failed.
  std::string failure;
  /// The processor time of each run.
  std::vector<double> seconds;
  std::optional<Counts> counts;
  uint64_t codeBytes = 0;

  bool isMeasured() const { return outcome == Outcome::Measured; }
};

struct Ratio {
  double value;
  bool withinNoise;
};

/// One file at one size, in every mode.
struct Comparison {
  std::string file;
  std::optional<int64_t> size;
  std::vector<Measurement> modes;

  /// Erased, or explicit if the file does not allow that.
  const Measurement &baseline() const;
  /// To the baseline, if both were measured.
  std::optional<Ratio> ratioOf(const Measurement &measurement) const;
};
using Results = std::vector<Comparison>;

/// `samples` is not empty.
Estimate estimate(std::vector<double> samples);

std::string_view nameOf(CoercionMode mode);
std::string_view nameOf(Outcome outcome);
/// To three digits, with a unit.
std::string showSeconds(double seconds);
std::string showRatio(double ratio);
/// Valid UTF-8 that neither ends a line nor steers a terminal.
std::string onOneLine(const std::string &text);

std::string showTable(const Results &results, const BenchOptions &options);
std::string showAsJson(const Results &results, const BenchOptions &options);
std::string showAsCsv(const Results &results);
/// Bars for each file, or growth curves if the results are a sweep.
std::string showAsSvg(const Results &results);

} // namespace subsume::driver::bench
