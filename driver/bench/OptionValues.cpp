// The values of the options of `bench`.
#include "driver/bench/Bench.h"

#include "source/Diagnostic.h"

#include <charconv>
#include <cmath>
#include <set>

namespace subsume::driver {

namespace {

template <typename Number>
std::optional<Number> parseNumber(std::string_view text) {
  Number number{};
  auto [stop, error] =
      std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || stop != text.data() + text.size())
    return std::nullopt;
  return number;
}

} // namespace

unsigned parseRuns(const std::string &word) {
  std::optional<unsigned> runs = parseNumber<unsigned>(word);
  if (!runs || *runs == 0)
    throw UsageError("--runs is a whole number from 1; not " +
                     backquoted(word));
  return *runs;
}

double parseTimeout(const std::string &word) {
  std::optional<double> seconds = parseNumber<double>(word);
  if (!seconds || !std::isfinite(*seconds) || *seconds <= 0)
    throw UsageError("--timeout is a positive number of seconds; not " +
                     backquoted(word));
  return *seconds;
}

std::vector<int64_t> parseSizes(const std::string &word) {
  std::set<int64_t> sizes;
  for (size_t start = 0, end = 0; end != std::string::npos; start = end + 1) {
    start = std::min(word.find_first_not_of(' ', start), word.size());
    end = word.find(',', start);
    auto size = parseNumber<int64_t>(word.substr(start, end - start));
    if (!size)
      throw UsageError("--sweep is a list of whole numbers, such as "
                       "1000,2000,4000; not " +
                       backquoted(word));
    sizes.insert(*size);
  }
  return {sizes.begin(), sizes.end()};
}

} // namespace subsume::driver
