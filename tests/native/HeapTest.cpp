// The readers of a header agree on every kind and size of object, and the check
// of the heap sees damage.
#include "runtime/HeapCheck.h"
#include "tests/harness/Catch.h"

#include <vector>

using namespace subsume::runtime;
using subsume::base::Region;

namespace {

struct Space {
  Space() { words.reserve(10'000); }

  Value add(Header header, Value filling = 0) {
    words.push_back(header);
    Value object = pointerTo(&words.back());
    words.insert(words.end(), sizeOf(header), filling);
    return object;
  }
  Value addString(size_t length) {
    Value string = add(stringHeader(length));
    // Odd bytes, which look like pointers.
    memset(bytesOf(string), 'a', length);
    return string;
  }
  std::string fault() {
    Region region = {reinterpret_cast<char *>(words.data()),
                     words.capacity() * wordBytes};
    const char *found = findHeapFault(words, {roots}, {region});
    return found ? found : "";
  }

  std::vector<Value> words, roots;
};

size_t slotsOf(Value object) {
  size_t count = 0;
  Value *end = forEachSlot(wordsOf(object), [&](Value) { ++count; });
  REQUIRE(end == wordsOf(object) + 1 + sizeOf(*wordsOf(object)));
  return count;
}

} // namespace

TEST_CASE_METHOD(Space, "every kind and size of object survives compaction") {
  constexpr uint32_t most = 40;
  auto keep = [&](Value object, size_t slots) {
    CHECK(slotsOf(object) == slots);
    roots.push_back(object);
    add(blockHeader(1, 1, 0));
  };
  keep(add(blockHeader(realTag, 1, 1), 1), 0);
  for (uint32_t size = 0; size <= most; ++size) {
    keep(addString(size), 0);
    if (size > 0)
      keep(add(blockHeader(size, size, 0), fromInt(size)), size);
    if (size > 0 && size <= maxSmallSize)
      keep(add(blockHeader(0, size, 1U << (size - 1))), size - 1);
  }
  auto contents = [&] {
    std::vector<std::vector<Value>> all;
    for (Value root : roots)
      all.emplace_back(wordsOf(root),
                       wordsOf(root) + 1 + sizeOf(*wordsOf(root)));
    return all;
  };
  auto before = contents();
  size_t garbage = 2 * roots.size(), whole = words.size();
  words.resize(compact(words, {roots}, true));
  CHECK(words.size() == whole - garbage);
  CHECK(contents() == before);
  CHECK(fault().empty());
}

TEST_CASE_METHOD(Space, "the check of the heap finds each kind of damage") {
  Value string = addString(3), block = add(blockHeader(0, 2, 0));
  wordsOf(block)[1] = string;
  roots = {block};
  REQUIRE(fault().empty());

  SECTION("a pointer into an object") {
    wordsOf(block)[1] += wordBytes;
    CHECK(fault() == "a field leads to no object");
  }
  SECTION("a pointer past the end") {
    roots[0] += 100 * wordBytes;
    CHECK(fault() == "a root leads to no object");
  }
  SECTION("a string's padding") {
    bytesOf(string)[7] = 1;
    CHECK(fault() == "a string does not end in zeros");
  }
  SECTION("a forwarded header") {
    *wordsOf(block) = string;
    CHECK(fault() == "a header is overwritten");
  }
  SECTION("a size") {
    *wordsOf(block) = blockHeader(0, 3, 0);
    CHECK(fault() == "an object is empty, or passes the end of the heap");
  }
  SECTION("a mask") {
    *wordsOf(block) = blockHeader(0, 2, 4);
    CHECK(fault() == "a block has an impossible header");
  }
}
