// When `bench` calls a difference in time noise.
#include "driver/bench/Results.h"
#include "tests/harness/Catch.h"

#include <numeric>

using namespace subsume;
using namespace driver::bench;

namespace {

bool isNoise(std::vector<double> erased, std::vector<double> converted) {
  Comparison comparison{
      .modes = {
          {.mode = CoercionMode::Erased, .seconds = std::move(erased)},
          {.mode = CoercionMode::Explicit, .seconds = std::move(converted)}}};
  bool noise = comparison.ratioOf(comparison.modes[1])->withinNoise;
  std::string table = showTable({comparison}, {});
  CHECK((table.find("within the noise") != std::string::npos) == noise);
  return noise;
}

} // namespace

TEST_CASE("the interval of a median leaves out the extremes of many runs") {
  std::vector<double> samples(30);
  std::iota(samples.rbegin(), samples.rend(), 1);
  Estimate time = estimate(samples);
  CHECK(std::vector{time.low, time.median, time.high} ==
        std::vector<double>{10, 15.5, 21});
}

TEST_CASE("a difference is noise if the intervals overlap, or it is tiny") {
  CHECK(isNoise({1, 1, 1, 1, 1.2}, {1.1, 1.3, 1.3, 1.3, 1.3}));
  CHECK_FALSE(isNoise({1, 1, 1, 1, 1.05}, {1.1, 1.1, 1.1, 1.1, 1.1}));
  CHECK(isNoise(std::vector(5, 0.001), std::vector(5, 0.0015)));
}

TEST_CASE("a few runs show only a gross difference") {
  CHECK(isNoise({1}, {1.5}));
  CHECK(isNoise({0.002}, {0.006}));
  CHECK_FALSE(isNoise({1}, {3}));
}
