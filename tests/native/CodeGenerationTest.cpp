// What compiled IR computes, with and without the optimiser.
#include "tests/harness/Catch.h"
#include "tests/native/Sketch.h"

#include <utility>

using namespace subsume::code;

namespace {

/// Gives the function that makes the list n, n - 1, .. 1 by non-tail recursion.
FunctionId defineCountdown(Sketch &sketch) {
  FunctionId countdown = sketch.declare("countdown", 1);
  sketch.write(countdown, [&](Builder &b) {
    returnIfZero(b, b.param(0), number(0));
    Atom head = b.block(0, {b.param(0)});
    return b.block(1, {head, b.call(countdown, {decrement(b, b.param(0))})});
  });
  return countdown;
}

FunctionId defineSum(Sketch &sketch) {
  FunctionId sum = sketch.declare("sum", 1);
  sketch.write(sum, [&](Builder &b) {
    returnIfZero(b, b.param(0), number(0));
    Atom rest = b.call(sum, {b.field(b.param(0), 1, 1)});
    return add(b, rest, b.field(b.field(b.param(0), 1, 0), 0, 0));
  });
  return sum;
}

} // namespace

TEST_CASE("pointers survive collections at any depth") {
  auto [length, environment] =
      GENERATE(std::pair(int64_t{300}, underStress),
               std::pair(int64_t{2'000'000}, Environment()));
  Sketch sketch;
  FunctionId countdown = defineCountdown(sketch), sum = defineSum(sketch);
  sketch.print([&, n = length](Builder &b) {
    return b.call(sum, {b.call(countdown, {opaque(b, n)})});
  });
  sketch.expectOutput(std::to_string(length * (length + 1) / 2), environment);
}

TEST_CASE("tail calls through unknown closures use no stack") {
  Sketch sketch;
  // Each passes control to its first argument, with more arguments than fit in
  // registers.
  auto player = [&](size_t captured) {
    return sketch.define("play", captured + 3, [&](Builder &b) {
      Atom n = b.param(captured + 2);
      returnIfZero(b, n, b.param(0));
      return b.apply(b.param(captured), {b.param(captured + 1),
                                         b.param(captured), decrement(b, n)});
    });
  };
  FunctionId ping = player(1), pong = player(9);
  sketch.print([&](Builder &b) {
    Atom first = b.closure(ping, {opaque(b, 7)});
    Atom second = b.closure(pong, Atoms(9, opaque(b, 8)));
    return b.apply(first, {second, first, opaque(b, 3'000'001)});
  });
  sketch.expectOutput("8", {{"SUBSUME_STACK", "1M"}});
}

TEST_CASE("a closure takes its arguments in any grouping") {
  size_t arity = GENERATE(5, 40), group = GENERATE(1, 3, 100);
  Sketch sketch;
  FunctionId twice = sketch.define("twice", 2, [](Builder &b) {
    return b.primitive(Op::IntMul, {b.param(0), b.param(1)});
  });
  FunctionId weigh = sketch.define("weigh", arity, [&](Builder &b) {
    Atom total = number(0);
    for (size_t n = 0; n < arity; ++n)
      total = add(b, total, b.primitive(Op::IntMul, {b.param(n), number(n)}));
    return b.closure(twice, {total});
  });
  int64_t expected = 0;
  sketch.print([&](Builder &b) {
    Atom value = b.readCell(b.newCell(b.closure(weigh, {number(0)})));
    Atoms arguments;
    for (size_t n = 1; n <= arity; ++n) {
      arguments.push_back(number(n < arity ? n : 2));
      expected += n < arity ? 2 * n * n : 0;
      if (arguments.size() == group || n == arity)
        value = b.apply(value, std::exchange(arguments, {}));
    }
    return value;
  });
  sketch.expectOutput(std::to_string(expected), underStress);
}

TEST_CASE("a field is found by its label in every shape") {
  Sketch sketch;
  LabelId x{0}, y{1}, z{2};
  sketch.module.shapes = {{x, y}, {y, z}, {z, x}, {z}};
  auto reader = [&](LabelId label) {
    return sketch.define(
        "read", 1, [&](Builder &b) { return b.select(b.param(0), label); });
  };
  std::vector<FunctionId> readers = {reader(x), reader(y), reader(z)};
  sketch.print([&](Builder &b) {
    Atom cell = b.newCell(number(0));
    int64_t next = 1;
    for (ShapeId shape : sketch.module.shapes.ids()) {
      Atoms fields;
      while (fields.size() < sketch.module.shapes[shape].size())
        fields.push_back(opaque(b, next++));
      b.writeCell(cell, b.record(shape, fields));
      for (LabelId label : sketch.module.shapes[shape])
        b.primitive(Op::PrintInt,
                    {b.call(readers[indexOf(label)], {b.readCell(cell)})});
    }
    return number(8);
  });
  sketch.expectOutput("12345678", underStress);
}

TEST_CASE("a thunk runs once, and an escape leaves from any depth") {
  Sketch sketch;
  FunctionId noisy = sketch.define("noisy", 1, [](Builder &b) {
    b.primitive(Op::PrintString, {b.string("!")});
    return b.block(0, {opaque(b, 21)});
  });
  FunctionId dive = sketch.declare("dive", 2);
  sketch.write(dive, [&](Builder &b) {
    BlockId bottom = b.newBlock(), deeper = b.newBlock();
    b.branch(b.primitive(Op::IntEq, {b.param(0), number(0)}), bottom, deeper);
    b.enter(bottom);
    b.ret(b.primitive(Op::Leave, {b.param(1)}));
    b.enter(deeper);
    Atom kept = b.newCell(b.param(0));
    b.call(dive, {decrement(b, b.param(0)), b.param(1)});
    return b.primitive(Op::PrintInt, {b.readCell(kept)});
  });
  sketch.print([&](Builder &b) {
    Atom thunk = b.primitive(Op::Delay, {b.closure(noisy, {})});
    Atom first = b.primitive(Op::Force, {thunk});
    b.primitive(Op::Escape, {b.closure(dive, {number(100)})});
    Atom second = b.primitive(Op::Force, {thunk});
    return add(b, b.field(first, 0, 0), b.field(second, 0, 0));
  });
  sketch.expectOutput("!42", underStress);
}

TEST_CASE("a place may hold Reals, Ints, or both") {
  bool mixed = GENERATE(false, true);
  Sketch sketch;
  sketch.write(sketch.module.entry, [&](Builder &b) {
    Atom cell = b.newCell(mixed ? opaque(b, 3) : number(3));
    for (int round = 0; round < 2; ++round) {
      Atom half = b.primitive(Op::RealDiv, {b.readCell(cell), b.real(2)});
      b.primitive(Op::PrintString,
                  {b.primitive(Op::ShowReal, {b.readCell(cell)})});
      b.writeCell(cell, half);
    }
    return b.primitive(Op::PrintReal, {b.readCell(cell)});
  });
  sketch.expectOutput("3.01.50.75", underStress);
}

TEST_CASE("absurd code that never runs is harmless") {
  Sketch sketch;
  sketch.print([&](Builder &b) {
    BlockId absurd = b.newBlock(), sane = b.newBlock();
    Atom real = b.real(1.5), pair = b.block(0, {real, real});
    b.branch(opaque(b, 0), absurd, sane);
    b.enter(absurd);
    b.primitive(Op::PrintInt, {b.apply(number(3), {b.field(real, 2, 5)})});
    b.primitive(Op::PrintReal, {b.select(pair, LabelId{4})});
    b.ret(add(b, b.field(pair, 0, 7), b.string("text")));
    b.enter(sane);
    return b.primitive(Op::RealFloor, {b.field(pair, 0, 1)});
  });
  sketch.expectOutput("1");
}

TEST_CASE("a huge function keeps thousands of values alive") {
  constexpr int64_t width = 2500;
  Sketch sketch;
  FunctionId countdown = defineCountdown(sketch), sum = defineSum(sketch);
  sketch.print([&](Builder &b) {
    Atoms lists;
    Atom half = b.primitive(Op::RealDiv, {opaque(b, 1), b.real(2)});
    for (int64_t n = 0; n < width; ++n)
      lists.push_back(b.call(countdown, {number(n % 2)}));
    Atom tuple = b.readCell(b.newCell(b.block(0, lists)));
    Atom total =
        b.primitive(Op::RealFloor, {b.primitive(Op::RealAdd, {half, half})});
    for (int64_t n = 0; n < width; n += 5)
      total = add(b, total, b.call(sum, {b.field(tuple, 0, n)}));
    return total;
  });
  sketch.expectOutput("251", underStress);
}

TEST_CASE("a huge switch tells immediates from blocks with the same key") {
  constexpr int64_t width = 1500;
  Sketch sketch;
  FunctionId classify = sketch.define("classify", 1, [&](Builder &b) {
    BlockId done = b.newBlock(1);
    std::vector<Arm> arms;
    for (int64_t key = 0; key < width; ++key)
      for (Arm::Kind kind : {Arm::Kind::Immediate, Arm::Kind::Block})
        arms.push_back({kind, key, b.newBlock()});
    arms.push_back({Arm::Kind::Default, 9, b.newBlock()});
    b.switchOn(b.param(0), arms);
    for (const Arm &arm : arms) {
      b.enter(arm.target);
      b.jump(done, {number(arm.kind == Arm::Kind::Block ? -arm.key : arm.key)});
    }
    b.enter(done);
    return add(b, b.blockParam(done, 0), number(0));
  });
  sketch.print([&](Builder &b) {
    for (Atom value : {number(1400), b.block(1400, {number(0)}), number(-1)})
      b.primitive(Op::PrintInt, {b.call(classify, {value})});
    return b.call(classify, {b.block(width, {number(0)})});
  });
  sketch.expectOutput("1400-140099");
}

TEST_CASE("strings are ordered by their bytes, short or long") {
  using namespace std::string_literals;
  const std::vector<std::string> ascending = {
      "",          "\0"s,       "a", "a\0"s, "abcdefgh", "abcdefgh\0"s,
      "abcdefghi", "abcdefghj", "b", "\xff"};
  Sketch sketch;
  FunctionId row = sketch.declare("row", 2);
  sketch.write(row, [&](Builder &b) {
    returnIfZero(b, b.param(1), Atom());
    Atom order =
        b.primitive(Op::StringCompare, {b.param(0), b.field(b.param(1), 1, 0)});
    b.primitive(Op::PrintInt, {order});
    return b.call(row, {b.param(0), b.field(b.param(1), 1, 1)});
  });
  std::string expected;
  sketch.write(sketch.module.entry, [&](Builder &b) {
    Atom list = number(0);
    for (const std::string &text : ascending)
      list = b.block(1, {b.string(text), list});
    for (const std::string &text : ascending) {
      Atom copy = b.primitive(Op::StringSub, {b.string(text + "junk"),
                                              number(0), number(text.size())});
      b.call(row, {copy, list});
      for (auto other = ascending.rbegin(); other != ascending.rend(); ++other)
        expected += text < *other ? "-1" : text == *other ? "0" : "1";
    }
    return Atom();
  });
  sketch.expectOutput(expected, underStress);
}

TEST_CASE("division truncates toward zero") {
  Sketch sketch;
  sketch.print([](Builder &b) {
    for (int64_t dividend : {-7, 7})
      for (int64_t divisor : {-2, 2})
        for (Op op : {Op::IntDiv, Op::IntRem})
          b.primitive(Op::PrintInt, {b.primitive(op, {opaque(b, dividend),
                                                      number(divisor)})});
    return b.primitive(Op::IntRem, {opaque(b, minInt), opaque(b, -1)});
  });
  sketch.expectOutput("3-1"
                      "-3-1"
                      "-31"
                      "31"
                      "0");
}
