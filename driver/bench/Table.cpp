// The results for a reader: a table for each file, and its costliest coercions.
#include "driver/bench/Results.h"

#include <algorithm>
#include <fmt/core.h>

namespace subsume::driver::bench {

namespace {

constexpr size_t sitesShown = 5;
using Cells = std::vector<std::string>;

std::string showCount(uint64_t count) {
  std::string digits = std::to_string(count);
  for (size_t n = digits.size(); n > 3;)
    digits.insert(n -= 3, ",");
  return digits;
}

std::string showBytes(uint64_t bytes) {
  if (bytes < 1000)
    return fmt::format("{} B", bytes);
  auto amount = static_cast<double>(bytes) / 1000;
  const char *unit = "kMGTPE";
  for (; amount >= 999.95; amount /= 1000)
    ++unit;
  return fmt::format("{:.1f} {}B", amount, *unit);
}

Cells cellsOf(const Comparison &comparison, const Measurement &measurement) {
  Cells cells = {std::string(nameOf(measurement.mode))};
  if (!measurement.isMeasured()) {
    cells.emplace_back(nameOf(measurement.outcome));
    return cells;
  }
  Estimate time = estimate(measurement.seconds);
  std::optional<Ratio> ratio = comparison.ratioOf(measurement);
  const std::optional<Counts> &counts = measurement.counts;
  double spread = (time.high - time.low) / 2 / time.median;
  cells.insert(
      cells.end(),
      {showSeconds(time.median),
       measurement.seconds.size() > 1 ? fmt::format("+-{:.1f}%", 100 * spread)
                                      : "-",
       !ratio ? "-" : (ratio->withinNoise ? "~" : "") + showRatio(ratio->value),
       counts ? showBytes(counts->peakMemoryBytes) : "-",
       counts ? showBytes(counts->bytesAllocated) : "-",
       counts ? showCount(counts->collections) : "-",
       counts ? showCount(counts->coercions) : "-",
       showBytes(measurement.codeBytes)});
  return cells;
}

/// The first column is aligned to the left, and the others to the right.
std::string align(const std::vector<Cells> &rows) {
  std::vector<size_t> widths(rows[0].size());
  for (const Cells &row : rows)
    for (size_t n = 0; n < row.size(); ++n)
      widths[n] = std::max(widths[n], row[n].size());
  std::string text;
  for (const Cells &row : rows) {
    text += fmt::format("  {:<{}}", row[0], widths[0]);
    for (size_t n = 1; n < row.size(); ++n)
      text += fmt::format("  {:>{}}", row[n], widths[n]);
    text += '\n';
  }
  return text;
}

std::string showSites(const Measurement &measurement) {
  if (!measurement.counts || measurement.counts->sites.empty())
    return "";
  const std::vector<CoercionSite> &sites = measurement.counts->sites;
  std::string text =
      fmt::format("  costliest coercions, {}:\n", nameOf(measurement.mode));
  size_t width = showCount(sites[0].count).size();
  for (size_t n = 0; n < std::min(sites.size(), sitesShown); ++n) {
    text += fmt::format("    {:>{}}  {}", showCount(sites[n].count), width,
                        onOneLine(sites[n].location));
    if (!sites[n].source.empty())
      text += fmt::format(": {} {} {}", sites[n].source, sites[n].relation,
                          sites[n].target);
    text += '\n';
  }
  if (sites.size() > sitesShown)
    text += fmt::format("    and {} more\n", sites.size() - sitesShown);
  return text;
}

std::string showComparison(const Comparison &comparison, bool withSites) {
  std::vector<Cells> rows = {
      {"mode", "time", "spread",
       fmt::format("vs {}", nameOf(comparison.baseline().mode)), "peak memory",
       "allocated", "collections", "coercions", "code size"}};
  std::string sites;
  for (const Measurement &measurement : comparison.modes) {
    rows.push_back(cellsOf(comparison, measurement));
    sites += withSites ? showSites(measurement) : "";
  }
  std::string size =
      comparison.size ? fmt::format(", size {}", *comparison.size) : "";
  return onOneLine(comparison.file) + size + "\n" + align(rows) + sites + "\n";
}

} // namespace

std::string showTable(const Results &results, const BenchOptions &options) {
  std::string text;
  bool hasNoise = false, hasTimeout = false;
  for (const Comparison &comparison : results) {
    text +=
        showComparison(comparison, !comparison.size ||
                                       comparison.size == options.sizes.back());
    for (const Measurement &measurement : comparison.modes) {
      std::optional<Ratio> ratio = comparison.ratioOf(measurement);
      hasNoise |= ratio && ratio->withinNoise;
      hasTimeout |= measurement.outcome == Outcome::TimedOut;
    }
  }
  text += fmt::format("Times are processor time: the median of {} run{}.\n",
                      options.runs, options.runs == 1 ? "" : "s");
  if (hasNoise)
    text += "~ marks a difference that is within the noise.\n";
  if (hasTimeout)
    text += fmt::format("A run is stopped after {} s; `--timeout` sets that.\n",
                        options.timeout);
  return text;
}

} // namespace subsume::driver::bench
