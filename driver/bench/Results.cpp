#include "driver/bench/Results.h"

#include "source/Render.h"

#include <algorithm>
#include <cmath>
#include <fmt/core.h>

namespace subsume::driver::bench {

namespace {

/// Starting a process varies by this much, in seconds.
constexpr double smallestDifference = 0.001;
/// Fewer runs say little about the noise, so only a gross difference counts.
constexpr size_t fewestRuns = 5;
constexpr double grossRatio = 2, grossDifference = 0.01;

std::string threeDigits(double value) {
  return fmt::format("{:.{}f}", value,
                     value < 9.995   ? 2
                     : value < 99.95 ? 1
                                     : 0);
}

} // namespace

/// The interval is between two order statistics, so it assumes no distribution.
Estimate estimate(std::vector<double> samples) {
  std::sort(samples.begin(), samples.end());
  size_t count = samples.size();
  auto n = static_cast<double>(count);
  auto outside =
      static_cast<size_t>(std::max(0.0, (n - 1.96 * std::sqrt(n)) / 2));
  return {(samples[(count - 1) / 2] + samples[count / 2]) / 2, samples[outside],
          samples[count - 1 - outside]};
}

const Measurement &Comparison::baseline() const {
  return modes[modes[0].outcome == Outcome::NotAllowed ? 1 : 0];
}

std::optional<Ratio> Comparison::ratioOf(const Measurement &measurement) const {
  if (!measurement.isMeasured() || !baseline().isMeasured())
    return std::nullopt;
  if (&measurement == &baseline())
    return Ratio{1, false};
  Estimate own = estimate(measurement.seconds);
  Estimate base = estimate(baseline().seconds);
  bool overlaps = own.low <= base.high && base.low <= own.high;
  auto [less, more] = std::minmax(own.median, base.median);
  bool isClear =
      measurement.seconds.size() >= fewestRuns
          ? more - less >= smallestDifference
          : more - less >= grossDifference && more >= grossRatio * less;
  return Ratio{own.median / base.median, overlaps || !isClear};
}

std::string_view nameOf(CoercionMode mode) {
  return mode == CoercionMode::Erased     ? "erased"
         : mode == CoercionMode::Explicit ? "explicit"
                                          : "naive";
}

std::string_view nameOf(Outcome outcome) {
  constexpr std::string_view names[] = {"ok", "not allowed", "timeout",
                                        "failed"};
  return names[static_cast<size_t>(outcome)];
}

std::string showSeconds(double seconds) {
  return seconds < 0.9995 ? threeDigits(seconds * 1000) + " ms"
                          : threeDigits(seconds) + " s";
}

std::string showRatio(double ratio) { return threeDigits(ratio) + "x"; }

std::string onOneLine(const std::string &text) {
  std::string shown = printable(text);
  std::replace(shown.begin(), shown.end(), '\n', ' ');
  return shown;
}

} // namespace subsume::driver::bench
