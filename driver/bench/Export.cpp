// The results for a program: JSON and CSV, with the same names for the figures.
#include "driver/Json.h"
#include "driver/bench/Results.h"

#include <nlohmann/json.hpp>

namespace subsume::driver::bench {

namespace {

/// A figure that is missing is null.
Json figuresOf(const Comparison &comparison, const Measurement &measurement) {
  bool isMeasured = measurement.isMeasured();
  Estimate time = isMeasured ? estimate(measurement.seconds) : Estimate{};
  std::optional<Ratio> ratio = comparison.ratioOf(measurement);
  Counts counts = measurement.counts.value_or(Counts{});
  auto timed = [&](auto figure) { return isMeasured ? Json(figure) : Json(); };
  auto counted = [&](uint64_t figure) {
    return measurement.counts ? Json(figure) : Json();
  };
  return {{"mode", nameOf(measurement.mode)},
          {"status", nameOf(measurement.outcome)},
          {"seconds", timed(time.median)},
          {"secondsLow", timed(time.low)},
          {"secondsHigh", timed(time.high)},
          {"ratio", ratio ? Json(ratio->value) : Json()},
          {"withinNoise", ratio ? Json(ratio->withinNoise) : Json()},
          {"peakMemoryBytes", counted(counts.peakMemoryBytes)},
          {"bytesAllocated", counted(counts.bytesAllocated)},
          {"collections", counted(counts.collections)},
          {"coercions", counted(counts.coercions)},
          {"codeBytes", timed(measurement.codeBytes)}};
}

Json subjectOf(const Comparison &comparison) {
  return {{"file", comparison.file},
          {"size", comparison.size ? Json(*comparison.size) : Json()},
          {"baseline", nameOf(comparison.baseline().mode)}};
}

Json detailsOf(const Comparison &comparison, const Measurement &measurement) {
  Json details = figuresOf(comparison, measurement);
  details["samples"] = measurement.seconds;
  Json &sites = details["sites"] = Json::array();
  if (measurement.counts)
    for (const CoercionSite &site : measurement.counts->sites)
      sites.push_back({{"location", site.location},
                       {"source", site.source},
                       {"target", site.target},
                       {"count", site.count}});
  if (measurement.outcome == Outcome::Failed)
    details["error"] = measurement.failure;
  return details;
}

/// RFC 4180. A spreadsheet would run a text that starts like a formula.
std::string csvField(const Json &value) {
  if (!value.is_string())
    return value.is_null() ? "" : value.dump();
  auto text = Json::parse(showJson(value)).get<std::string>();
  if (text.find_first_of("=+-@\t\r") == 0)
    text.insert(text.begin(), '\'');
  if (text.find_first_of(",;\"\t\r\n") == std::string::npos)
    return text;
  std::string quoted = "\"";
  for (char byte : text)
    quoted.append(byte == '"' ? 2 : 1, byte);
  return quoted + '"';
}

} // namespace

std::string showAsJson(const Results &results, const BenchOptions &options) {
  Json all = Json::array();
  for (const Comparison &comparison : results) {
    Json entry = subjectOf(comparison);
    for (const Measurement &measurement : comparison.modes)
      entry["modes"].push_back(detailsOf(comparison, measurement));
    all.push_back(std::move(entry));
  }
  return showJson({{"runs", options.runs},
                   {"timeout", options.timeout},
                   {"arguments", options.arguments},
                   {"results", std::move(all)}}) +
         "\n";
}

std::string showAsCsv(const Results &results) {
  std::string header, rows;
  for (const Comparison &comparison : results)
    for (const Measurement &measurement : comparison.modes) {
      Json row = subjectOf(comparison);
      row.update(figuresOf(comparison, measurement));
      header.clear();
      for (const auto &column : row.items()) {
        header += column.key() + ",";
        rows += csvField(column.value()) + ",";
      }
      header.back() = rows.back() = '\n';
    }
  return header + rows;
}

} // namespace subsume::driver::bench
