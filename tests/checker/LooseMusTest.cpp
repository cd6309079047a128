// An estimate that is too high would give two different types one place.

#include "typecheck/shared/LooseMus.h"

#include "tests/harness/Catch.h"

#include <random>
#include <set>

using namespace subsume;

TEST_CASE("no loose index is below the estimate of the nearest") {
  std::mt19937 engine(1);
  TypeStore types;
  LooseMus looseMus(types);
  size_t exact = 0, tooLow = 0;
  for (int round = 0; round < 2000; ++round) {
    TypeId type = intType;
    std::set<uint32_t> loose;
    for (int step = 0; step < 20; ++step) {
      if (step < 8 || engine() % 4 == 0) {
        uint32_t index = engine() % 12;
        type = types.arrow(types.muIndex(index), type);
        loose.insert(index);
        continue;
      }
      type = types.mu(type);
      std::set<uint32_t> outside;
      for (uint32_t index : loose)
        if (index > 0)
          outside.insert(index - 1);
      loose = outside;
      if (loose.empty())
        break;
      REQUIRE(looseMus.nearest(type) <= *loose.begin());
      ++(looseMus.nearest(type) == *loose.begin() ? exact : tooLow);
    }
  }
  // The second shows that the sample reaches past what is listed.
  CHECK(exact > tooLow);
  CHECK(tooLow > 0);
}
