// The runtime: numbers as text, errors, limits, and the process around them.
#include "backend/Backend.h"
#include "base/Memory.h"
#include "base/Numbers.h"
#include "ir/optimize/Optimize.h"
#include "runtime/Compactor.h"
#include "tests/harness/Catch.h"
#include "tests/native/Sketch.h"

#include <charconv>
#include <cmath>
#include <fcntl.h>
#include <random>
#include <unistd.h>

using namespace subsume;
using namespace subsume::code;

namespace {

std::string show(double real) {
  base::NumberText text = base::formatReal(real);
  return {text.bytes, text.length};
}

std::string significantDigits(std::string text) {
  text = text.substr(0, text.find('e'));
  std::erase(text, '.');
  text.erase(text.find_last_not_of('0') + 1);
  return text.substr(text.find_first_not_of('0'));
}

void expectFailure(const Sketch &sketch, const std::string &start,
                   const Environment &environment = {}) {
  for (int level : {0, 2}) {
    Outcome outcome = sketch.run(level, environment);
    CAPTURE(level);
    CHECK(outcome.status == 3);
    CHECK(outcome.output == "before");
    CHECK(outcome.errors.substr(0, start.size()) == start);
  }
}

/// Prints "before", then runs `body` and ignores its result.
void announce(Sketch &sketch, const Sketch::Body &body) {
  sketch.print([&](Builder &b) {
    b.primitive(Op::PrintString, {b.string("before")});
    body(b);
    return number(0);
  });
}

/// Runs a program that prints without end, after `redirect`.
Outcome printForever(const std::function<void()> &redirect) {
  Sketch sketch;
  FunctionId loop = sketch.declare("loop", 0);
  sketch.write(loop, [&](Builder &b) {
    b.primitive(Op::PrintString, {b.string("again\n")});
    return b.call(loop, {});
  });
  sketch.print([&](Builder &b) { return b.call(loop, {}); });
  return inChild([&] {
    optimize(sketch.module, {});
    redirect();
    return backend::run(sketch.module, {}, {});
  });
}

} // namespace

TEST_CASE("a Real is laid out as Python's repr does") {
  CHECK(show(3) == "3.0");
  CHECK(show(-0.0) == "-0.0");
  CHECK(show(0.1 + 0.2) == "0.30000000000000004");
  CHECK(show(1e15) == "1000000000000000.0");
  CHECK(show(1e16) == "1e+16");
  CHECK(show(0.0001) == "0.0001");
  CHECK(show(-1.5e-5) == "-1.5e-05");
  CHECK(show(5e-324) == "5e-324");
  CHECK(show(-INFINITY) == "-inf");
  CHECK(show(-NAN) == "nan");
}

TEST_CASE("a Real has the digits that std::to_chars finds") {
  std::vector<double> samples;
  for (int exponent = -1074; exponent <= 1023; ++exponent)
    samples.push_back(std::ldexp(1.0, exponent));
  std::mt19937_64 random(1);
  while (samples.size() < 10'000)
    if (auto real = std::bit_cast<double>(random() >> 1); std::isfinite(real))
      samples.push_back(real);
  for (double real : samples) {
    char text[32];
    char *end =
        std::to_chars(text, std::end(text), real, std::chars_format::scientific)
            .ptr;
    REQUIRE(significantDigits(show(real)) == significantDigits({text, end}));
    REQUIRE(strtod(show(real).c_str(), nullptr) == real);
  }
}

TEST_CASE("an integer is read only if all of it is one, and it fits") {
  auto parse = [](std::string_view text) {
    return base::parseInt(text.data(), text.size(), 7);
  };
  CHECK(parse("-012") == -12);
  CHECK(parse("4611686018427387903") == maxInt);
  CHECK(parse("-4611686018427387904") == minInt);
  for (const char *bad :
       {"", "-", "1x", " 1", "4611686018427387904", "99999999999999999999"})
    CHECK(parse(bad) == 7);
}

TEST_CASE("a size may have a unit") {
  CHECK(base::parseSize("4096") == 4096);
  CHECK(base::parseSize("64k") == 64 << 10);
  CHECK(base::parseSize("3MB") == 3 << 20);
  CHECK(base::parseSize("1GiB") == 1 << 30);
  for (const char *bad : {"", "M", "-1", "1.5G", "12 M", "1X"})
    CHECK(base::parseSize(bad) == 0);
}

TEST_CASE("arithmetic fails at its site, even if its result is unused") {
  struct Case {
    Op op;
    int64_t left, right;
    const char *message;
  };
  const char *overflow = "integer overflow", *zero = "division by zero";
  for (Case each :
       {Case{Op::IntAdd, maxInt, 1, overflow},
        Case{Op::IntSub, 0, minInt, overflow},
        Case{Op::IntMul, int64_t{1} << 31, int64_t{1} << 31, overflow},
        Case{Op::IntDiv, minInt, -1, overflow}, Case{Op::IntDiv, 1, 0, zero},
        Case{Op::IntRem, 1, 0, zero}})
    for (bool known : {false, true}) {
      Sketch sketch;
      announce(sketch, [&](Builder &b) {
        Atom right = known ? number(each.right) : opaque(b, each.right);
        return b.primitive(each.op, {number(each.left), right}, SiteId{1});
      });
      expectFailure(sketch, std::string("test.sub:2:5: runtime error: ") +
                                each.message);
    }
}

TEST_CASE("an index outside a string fails") {
  auto [start, length] = GENERATE(
      table<int64_t, int64_t>({{-1, 1}, {3, 1}, {1, -1}, {maxInt, maxInt}}));
  Sketch sketch;
  announce(sketch, [&, from = start, count = length](Builder &b) {
    return b.primitive(Op::StringSub,
                       {b.string("abc"), opaque(b, from), number(count)});
  });
  expectFailure(sketch,
                "test.sub:1:1: runtime error: string index out of range");
}

TEST_CASE("running out of stack or heap is an error at the declaration") {
  bool allocates = GENERATE(false, true);
  Sketch sketch;
  FunctionId endless = sketch.declare("endless", 1);
  sketch.write(endless, [&](Builder &b) {
    if (allocates)
      return b.call(endless, {b.newCell(b.param(0))});
    return add(b, number(1), b.call(endless, {b.param(0)}));
  });
  announce(sketch, [&](Builder &b) {
    b.locate(SiteId{1});
    return b.call(endless, {number(0)});
  });
  expectFailure(sketch,
                std::string("test.sub:2:5: runtime error: ") +
                    (allocates ? "out of memory" : "stack overflow"),
                {{"SUBSUME_STACK", "4M"}, {"SUBSUME_HEAP", "8M"}});
}

TEST_CASE("a thunk that needs itself is an error") {
  Sketch sketch;
  GlobalId self = sketch.module.globals.add({"self"});
  FunctionId body = sketch.define("body", 1, [&](Builder &b) {
    return b.primitive(Op::Force, {b.getGlobal(self)});
  });
  announce(sketch, [&](Builder &b) {
    b.setGlobal(self, b.primitive(Op::Delay, {b.closure(body, {})}));
    return b.call(body, {Atom()});
  });
  expectFailure(sketch,
                "test.sub:1:1: runtime error: a value depends on itself");
}

TEST_CASE("a closed pipe ends the program quietly, and a full disk does not") {
  Outcome closed = printForever([] {
    int ends[2];
    if (pipe(ends) == 0 && close(ends[0]) == 0)
      dup2(ends[1], STDOUT_FILENO);
  });
  CHECK(closed.status == 0);
  CHECK(closed.errors.empty());

  Outcome full =
      printForever([] { dup2(open("/dev/full", O_WRONLY), STDOUT_FILENO); });
  CHECK(full.status == 3);
  CHECK(full.errors.find("cannot write to standard output") !=
        std::string::npos);
}

TEST_CASE("statistics count coercions by site, as text or as JSON") {
  Sketch sketch;
  sketch.module.reportsStats = true;
  sketch.module.counters = {"once", "never", "\"twice\""};
  sketch.print([](Builder &b) {
    for (uint32_t counter : {2, 0, 2})
      b.count(CounterId{counter});
    return number(0);
  });
  CHECK(sketch.run(2).errors.starts_with("coercions applied: 3\n"
                                         "             2  \"twice\"\n"
                                         "             1  once\n"
                                         "bytes allocated: 0\n"));
  CHECK(sketch.run(2, {{"SUBSUME_STATS_FILE", "/dev/stderr"}})
            .errors.ends_with(
                R"("sites": [{"label": "\u0022twice\u0022", "count": 2}, )"
                R"({"label": "once", "count": 1}]})"
                "\n"));
}

TEST_CASE("compaction keeps what is reached, and mends only its pointers") {
  using namespace runtime;
  std::vector<Value> space(200);
  size_t used = 0;
  auto make = [&](const std::vector<Value> &fields, uint32_t rawMask = 0) {
    Value *object = &space[used];
    object[0] = blockHeader(0, fields.size(), rawMask);
    std::copy(fields.begin(), fields.end(), object + 1);
    used += 1 + fields.size();
    return pointerTo(object);
  };
  Value garbage = make(std::vector<Value>(60));
  Value leaf = make({fromInt(7)});
  make({leaf});
  Value wide = make(std::vector<Value>(100, leaf));
  // The first field is a double that happens to look like a pointer.
  Value root = make({garbage, wide}, 1);

  CHECK(compact({space.data(), used}, {std::span(&root, 1)}) == 2 + 101 + 3);
  CHECK(wordsOf(root) == &space[103]);
  CHECK(wordsOf(root)[1] == garbage);
  CHECK(wordsOf(wordsOf(wordsOf(root)[2])[100])[1] == fromInt(7));
}
