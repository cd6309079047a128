// Each pass of the optimiser does what it is for, and keeps the output.
#include "ir/code/Printer.h"
#include "ir/code/Verifier.h"
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Optimize.h"
#include "ir/optimize/PackRows.h"
#include "ir/optimize/Passes.h"
#include "tests/harness/Catch.h"
#include "tests/native/Sketch.h"

#include <random>

using namespace subsume::code;

namespace {

struct Passes : Sketch {
  size_t count(Op op) const {
    verify(module);
    size_t found = 0;
    for (const Function &function : module.functions)
      forEachInstruction(
          function, [&](const Instruction &each) { found += each.op == op; });
    return found;
  }
  bool shows(const char *text) const {
    return subsume::code::print(module).find(text) != std::string::npos;
  }
  void simplifyAll() { simplify(module, budget); }

  /// A function of n and a state, which applies `step` to the state n times.
  FunctionId defineLoop(const std::function<Atom(Builder &, Atom)> &step) {
    FunctionId loop = declare("loop", 2);
    write(loop, [&](Builder &b) {
      returnIfZero(b, b.param(0), b.param(1));
      return b.call(loop, {decrement(b, b.param(0)), step(b, b.param(1))});
    });
    return loop;
  }

  Budget budget{1000};
};

} // namespace

TEST_CASE_METHOD(Passes, "simplify inlines known closures and folds") {
  FunctionId plus = define(
      "plus", 2, [](Builder &b) { return add(b, b.param(0), b.param(1)); });
  print([&](Builder &b) {
    Atom pair = b.block(0, {b.closure(plus, {number(40)}), number(2)});
    return b.apply(b.field(pair, 0, 0), {b.field(pair, 0, 1)});
  });
  simplifyAll();
  CHECK(subsume::code::print(module) == "entry main.0 ()\n"
                                        "  v0:int = print_int (42)\n"
                                        "  return v0\n");
}

TEST_CASE_METHOD(Passes, "simplify keeps an unused operation that may fail") {
  print([](Builder &b) {
    Atom n = opaque(b, 1);
    b.block(0,
            {b.primitive(Op::IntDiv, {n, n}), b.primitive(Op::IntDiv, {n, n})});
    return n;
  });
  simplifyAll();
  CHECK(count(Op::IntDiv) == 1);
  CHECK(count(Op::Block) == 0);
}

TEST_CASE_METHOD(Passes, "a case of a case makes no constructor") {
  FunctionId maybe = define("maybe", 1, [](Builder &b) {
    returnIfZero(b, b.param(0), number(0));
    return b.block(1, {decrement(b, b.param(0))});
  });
  print([&](Builder &b) {
    Atom result = b.call(maybe, {opaque(b, 5)});
    returnIfZero(b, result, Atom());
    return b.field(result, 1, 0);
  });
  simplifyAll();
  CHECK(count(Op::Block) == 0);
  expectOutput("4");
}

TEST_CASE_METHOD(Passes, "an allocation sinks to the arm that needs it") {
  FunctionId wrap = define("wrap", 1, [](Builder &b) {
    Atom box = b.block(0, {b.param(0)});
    returnIfZero(b, b.param(0), number(0));
    return box;
  });
  removeDeadCode(module.functions[wrap]);
  CHECK(module.functions[wrap].blocks.front().instructions.empty());
  CHECK(count(Op::Block) == 1);
}

TEST_CASE_METHOD(Passes, "constant globals are propagated, and become static") {
  GlobalId constant = module.globals.add({"constant"}),
           other = module.globals.add({"other"});
  print([&](Builder &b) {
    b.setGlobal(constant, b.block(0, {number(1)}));
    b.setGlobal(other, opaque(b, 2));
    return add(b, b.field(b.getGlobal(constant), 0, 0), b.getGlobal(other));
  });
  propagateGlobals(module);
  CHECK(count(Op::GetGlobal) == 1);
  CHECK(count(Op::SetGlobal) == 1);
  expectOutput("3");
  makeStaticData(module);
  CHECK(count(Op::Block) == 0);
  CHECK(module.statics.size() == 1);
}

TEST_CASE_METHOD(Passes, "a loop is specialised to its function argument") {
  FunctionId plus = define(
      "plus", 2, [](Builder &b) { return add(b, b.param(0), b.param(1)); });
  FunctionId iterate = declare("iterate", 3);
  write(iterate, [&](Builder &b) {
    returnIfZero(b, b.param(0), b.param(2));
    return b.call(iterate, {decrement(b, b.param(0)), b.param(1),
                            b.apply(b.param(1), {b.param(2)})});
  });
  print([&](Builder &b) {
    return b.call(iterate,
                  {number(6), b.closure(plus, {opaque(b, 7)}), number(0)});
  });
  specialize(module, budget);
  simplifyAll();
  CHECK(count(Op::Apply) + count(Op::Closure) == 0);
  expectOutput("42");
}

TEST_CASE_METHOD(Passes, "a tuple travels in registers, into a loop and out") {
  constexpr uint32_t width = 5;
  FunctionId loop = defineLoop([](Builder &b, Atom state) {
    Atoms rotated;
    for (uint32_t n = 1; n <= width; ++n)
      rotated.push_back(b.field(state, 0, n % width));
    return b.block(0, rotated);
  });
  print([&](Builder &b) {
    Atom start =
        b.block(0, {number(1), number(2), number(3), number(4), number(5)});
    return b.field(b.call(loop, {opaque(b, 7), start}), 0, 4);
  });
  specialize(module, budget);
  simplifyAll();
  unboxResults(module);
  simplifyAll();
  CHECK(count(Op::Block) == 0);
  CHECK(shows("loop ("));
  expectOutput("2");
}

TEST_CASE_METHOD(Passes,
                 "arity is raised, but not at the cost of shared work") {
  bool shared = GENERATE(false, true);
  FunctionId plus = define(
      "plus", 2, [](Builder &b) { return add(b, b.param(0), b.param(1)); });
  FunctionId staged = declare("staged", 1);
  write(staged, [&](Builder &b) {
    b.primitive(Op::PrintInt, {b.param(0)});
    returnIfZero(b, b.param(0), b.closure(plus, {opaque(b, 1)}));
    return b.call(staged, {decrement(b, b.param(0))});
  });
  print([&](Builder &b) {
    Atom closure = b.call(staged, {number(2)});
    Atom once = b.apply(closure, {number(5)});
    return shared ? b.apply(closure, {once}) : once;
  });
  raiseArity(module, budget);
  simplifyAll();
  CHECK(count(Op::Closure) == (shared ? 1 : 0));
  expectOutput(shared ? "2107" : "2106");
}

TEST_CASE_METHOD(Passes, "the only closure that can reach a call is inlined") {
  FunctionId plus = define(
      "plus", 2, [](Builder &b) { return add(b, b.param(0), b.param(1)); });
  print([&](Builder &b) {
    return b.apply(b.readCell(b.newCell(b.closure(plus, {opaque(b, 1)}))),
                   {number(2)});
  });
  defunctionalize(module);
  simplifyAll();
  CHECK(count(Op::Apply) + count(Op::Call) == 0);
  expectOutput("3");
}

TEST_CASE_METHOD(Passes, "Reals are unboxed in fields and across calls") {
  FunctionId loop = defineLoop([](Builder &b, Atom cell) {
    return b.newCell(b.primitive(Op::RealMul, {b.readCell(cell), b.real(1.5)}));
  });
  print([&](Builder &b) {
    Atom cell = b.call(loop, {number(3), b.newCell(number(8))});
    return b.primitive(Op::RealFloor, {b.readCell(cell)});
  });
  expectOutput("27", underStress);
  chooseRepresentations(module);
  CHECK(count(Op::BoxReal) + count(Op::UnboxNumber) == 0);
}

TEST_CASE_METHOD(Passes,
                 "a label that shapes can agree on is loaded directly") {
  LabelId common{5}, unused{0}, rare{1};
  module.shapes = {{unused, rare, common}, {common}};
  print([&](Builder &b) {
    Atom cell =
        b.newCell(b.record(ShapeId{0}, {number(1), number(2), number(3)}));
    Atom first = b.select(b.readCell(cell), rare);
    b.writeCell(cell, b.record(ShapeId{1}, {number(4)}));
    return add(b, first, b.select(b.readCell(cell), common));
  });
  chooseRepresentations(module);
  CHECK(count(Op::Field) == 2);
  CHECK(shows("block #0 (3, 2)"));
}

TEST_CASE_METHOD(Passes, "recursion under a constructor needs no stack") {
  FunctionId build = declare("build", 1);
  write(build, [&](Builder &b) {
    returnIfZero(b, b.param(0), number(0));
    Atom rest = b.call(build, {decrement(b, b.param(0))});
    return b.block(1, {number(0), b.block(1, {b.param(0), rest})});
  });
  FunctionId skip =
      defineLoop([](Builder &b, Atom list) { return b.field(list, 1, 1); });
  print([&](Builder &b) {
    Atom list = b.call(build, {opaque(b, 500'000)});
    return b.field(b.call(skip, {number(999'995), list}), 1, 0);
  });
  Environment smallStack = {{"SUBSUME_STACK", "1M"}};
  CHECK(run(0, smallStack).status == 3);
  CHECK(run(1, smallStack).output == "3");
}

TEST_CASE_METHOD(Passes, "no pass looks into a value ahead of a call") {
  Op op = GENERATE(Op::Field, Op::Select, Op::UnboxNumber, Op::StringLength,
                   Op::StringCompare, Op::StringConcat, Op::ParseInt, Op::TagOf,
                   Op::FieldByColour, Op::Load, Op::Peek, Op::IntEq);
  bool isHarmless = op == Op::IntEq;
  CAPTURE(infoOf(op).name);
  auto look = [&](Builder &b, Atom value) -> Atom {
    Atom seen = b.emit({op, 0, 0, Atoms(infoOf(op).operandCount, value)});
    return op == Op::UnboxNumber ? b.emit({Op::BoxReal, 0, 0, {seen}}) : seen;
  };
  FunctionId nest = declare("nest", 2);
  write(nest, [&](Builder &b) {
    returnIfZero(b, b.param(0), b.closure(nest, {number(0)}));
    Atom inner = b.call(nest, {decrement(b, b.param(0)), b.param(1)});
    return b.block(0, {inner, look(b, b.param(1))});
  });
  FunctionId user = define("user", 1, [&](Builder &b) {
    Atom function = b.call(nest, {number(0), number(0)});
    return b.apply(function, {look(b, b.param(0))});
  });
  print([&](Builder &b) { return b.call(user, {number(0)}); });

  SECTION("a loop through a constructor") {
    loopThroughConstructors(module);
    CHECK((count(Op::MutableBlock) > 0) == isHarmless);
  }
  SECTION("a call that takes the arguments of its result") {
    raiseArity(module, budget);
    CHECK((module.functions[user].blocks.front().instructions.front().op ==
           op) == isHarmless);
  }
}

TEST_CASE("rows of offsets overlap, and each keeps its entries") {
  constexpr uint32_t rowCount = 2000;
  uint32_t width = GENERATE(1, 2, 20);
  uint32_t tagLimit = GENERATE(false, true) ? rowCount : blockLimit;
  std::mt19937 random(width);
  std::vector<OffsetRow> rows(rowCount);
  std::vector<OffsetRow *> all;
  for (OffsetRow &row : rows) {
    for (uint32_t offset = 0; offset < width; ++offset)
      row.offsetOfColour[random() % rowCount] = offset;
    all.push_back(&row);
  }
  OffsetTable table = packRows(all, tagLimit);
  for (const OffsetRow &row : rows) {
    REQUIRE(row.tag < tagLimit);
    for (auto [colour, offset] : row.offsetOfColour)
      REQUIRE(table.cells.at((row.tag << table.rowShift) + colour) == offset);
  }
  CHECK(table.cells.size() < size_t{16} * width * rowCount);
}

TEST_CASE_METHOD(Passes, "a tower of small functions does not explode") {
  FunctionId level = define("base", 1, [](Builder &b) { return b.param(0); });
  FunctionId noisy = define("noisy", 1, [](Builder &b) {
    return b.primitive(Op::PrintInt, {b.param(0)});
  });
  for (int n = 0; n < 200; ++n)
    level = define("twice", 1, [&](Builder &b) {
      return b.call(level, {b.call(n == 50 ? noisy : level, {b.param(0)})});
    });
  print([&](Builder &b) { return b.call(level, {opaque(b, 0)}); });
  size_t before = weightOf(module);
  optimize(module, {.level = 3});
  CHECK(weightOf(module) < 12 * before);
}

TEST_CASE_METHOD(Passes, "self-application does not hang the inliner") {
  FunctionId omega = define(
      "omega", 1, [](Builder &b) { return b.apply(b.param(0), {b.param(0)}); });
  print([&](Builder &b) { return b.call(omega, {b.closure(omega, {})}); });
  optimize(module, {.level = 3, .verify = true});
  CHECK(shows("loop ("));
}

TEST_CASE_METHOD(Passes, "loops get LLVM's time before code that runs once") {
  FunctionId loop = defineLoop([](Builder &, Atom state) { return state; });
  print([&](Builder &b) { return b.call(loop, {number(1), number(2)}); });
  markCold(module, Budget(100));
  CHECK(module.functions[module.entry].cold);
  CHECK(!module.functions[loop].cold);
}

TEST_CASE_METHOD(Passes, "a pair moves into its holder, unless it is kept") {
  bool kept = GENERATE(false, true);
  print([&](Builder &b) {
    Atom pair = b.block(0, {opaque(b, 1), opaque(b, 20)});
    Atom holder = b.readCell(b.newCell(b.block(1, {pair, opaque(b, 300)})));
    Atom inner = b.field(holder, 1, 0);
    if (kept)
      inner = b.readCell(b.newCell(inner));
    return add(b, b.field(inner, 0, 1), b.field(holder, 1, 1));
  });
  flattenFields(module);
  simplifyAll();
  CHECK(count(Op::Block) == (kept ? 2 : 1));
  expectOutput("320");
}

TEST_CASE_METHOD(Passes, "constant prints merge, but not across a failure") {
  print([&](Builder &b) {
    Atom zero = opaque(b, 0);
    b.primitive(Op::PrintString, {module.addString("(")});
    b.primitive(Op::PrintInt, {number(-1)});
    b.primitive(Op::IntEq, {zero, zero});
    Atom unit = b.primitive(Op::PrintString, {module.addString(", ")});
    b.primitive(Op::IntDiv, {unit, zero});
    b.primitive(Op::PrintString, {module.addString(")")});
    return zero;
  });
  mergePrints(module);
  CHECK(count(Op::PrintString) == 2);
  Outcome outcome = run(0);
  CHECK(outcome.status == 3);
  CHECK(outcome.output == "(-1, ");
}

TEST_CASE_METHOD(Passes, "a small recursion is unrolled once") {
  FunctionId depth = declare("depth", 1);
  write(depth, [&](Builder &b) {
    returnIfZero(b, b.param(0), number(0));
    return add(b, number(2), b.call(depth, {decrement(b, b.param(0))}));
  });
  print([&](Builder &b) { return b.call(depth, {opaque(b, 7)}); });
  unrollRecursion(module, budget);
  CHECK(count(Op::IntAdd) == 4);
  expectOutput("14");
}
