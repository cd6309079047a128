#include "support/Arena.h"
#include "support/DeepStack.h"
#include "support/PairTable.h"
#include "support/Symbol.h"
#include "tests/harness/Catch.h"

#include <string>

using namespace subsume;

TEST_CASE("equal names are one symbol") {
  CHECK(Symbol("list") == Symbol(std::string("li") + "st"));
  CHECK(Symbol("list") != Symbol("List"));
  CHECK(Symbol("list").text() == "list");
  CHECK(Symbol().empty());
}

TEST_CASE("an arena keeps what it was given") {
  Arena arena;
  std::span<const int> small = arena.copy(std::vector{1, 2, 3});
  std::span<const int> large = arena.copy(std::vector<int>(1 << 20, 7));
  CHECK(small[2] == 3);
  CHECK(large.back() == 7);
}

TEST_CASE("a pair table finds each pair after it has grown") {
  PairTable<unsigned> table;
  for (unsigned i = 0; i < 1000; ++i)
    REQUIRE(table.insert(i, i / 2, i * 3).second);
  CHECK_FALSE(table.insert(10U, 5U, 0).second);
  CHECK(*table.find(10U, 5U) == 30);
  CHECK(table.find(5U, 10U) == nullptr);
}

TEST_CASE("the deep stack holds a million frames") {
  struct Counter {
    static long depth(long remaining) {
      checkStackDepth();
      volatile long one = 1;
      return remaining == 0 ? 0 : depth(remaining - 1) + one;
    }
  };
  CHECK(Counter::depth(1'000'000) == 1'000'000);
}
