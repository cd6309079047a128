// Random two-counter machines, encoded as subtyping questions (Pierce 6.6.7,
// 6.8.6). One that halts is a yes, and one that does not runs out of fuel.

#include "tests/checked/Checked.h"
#include "tests/harness/Catch.h"

#include <fmt/core.h>
#include <random>

namespace subsume {
namespace {

constexpr unsigned labelCount = 4;

struct Instruction {
  enum class Kind : uint8_t { Increment, Test, Halt } kind;
  /// A test goes to `next` at zero, and else decrements and goes to
  /// `otherwise`.
  unsigned counter, next, otherwise;
};
using Machine = std::array<Instruction, labelCount>;

Machine randomMachine(std::mt19937 &engine) {
  auto below = [&](unsigned count) { return unsigned(engine() % count); };
  Machine machine{};
  for (Instruction &instruction : machine)
    instruction = {below(2) == 0 ? Instruction::Kind::Increment
                                 : Instruction::Kind::Test,
                   below(2), below(labelCount), below(labelCount)};
  machine.back().kind = Instruction::Kind::Halt;
  return machine;
}

bool haltsWithin(const Machine &machine, unsigned steps) {
  unsigned counters[2] = {}, label = 0;
  for (; steps > 0; --steps) {
    auto [kind, counter, next, otherwise] = machine[label];
    if (kind == Instruction::Kind::Halt)
      return true;
    bool decrements = kind == Instruction::Kind::Test && counters[counter] > 0;
    counters[counter] += kind == Instruction::Kind::Increment ? 1 : 0;
    counters[counter] -= decrements ? 1 : 0;
    label = decrements ? otherwise : next;
  }
  return false;
}

std::string encode(const Machine &machine) {
  std::string text = fmt::format(R"(
type Neg T = forall X <: T. X
type Both {0} next = forall (g' <: g) (pc' <: pc) (a' <: a) (b' <: b) (z' <: z) (nz' <: nz)
  (l0' <: l0) (l1' <: l1) (l2' <: l2) (l3' <: l3). Neg next
type State {0} = Both {0} pc
type Sigma = forall {0}. Neg (Both {0} g)
type Halt = forall {0}. Neg Top
)",
                                 "g pc a b z nz l0 l1 l2 l3");
  auto row = [&](const std::string &name, const std::string &registers) {
    text += fmt::format("type {} = forall g pc a b z nz l0 l1 l2 l3. "
                        "Neg (State g {} l0 l1 l2 l3)\n",
                        name, registers);
  };
  row("Zero", "z a b Halt Halt");
  row("SuccA n", "nz n b Halt Halt");
  row("SuccB n", "nz a n Halt Halt");
  for (unsigned label = 0; label + 1 < labelCount; ++label) {
    auto [kind, counter, next, otherwise] = machine[label];
    row(fmt::format("L{}", label),
        kind == Instruction::Kind::Test
            ? fmt::format("{} a b l{} l{}", "ab"[counter], next, otherwise)
            : fmt::format("l{} {} Halt Halt", next,
                          counter == 0 ? "(SuccA a) b" : "a (SuccB b)"));
  }
  return text + "ask Sigma <: State Sigma L0 Zero Zero Halt Halt L0 L1 L2 Halt";
}

TEST_CASE("a counter machine is a yes if it halts, and is never a no") {
  std::string calculus = GENERATE("fsub", "fmeet");
  std::mt19937 engine(11);
  unsigned halting = 0, looping = 0;
  for (unsigned round = 0; round < 40; ++round) {
    Machine machine = randomMachine(engine);
    bool halts = haltsWithin(machine, 20);
    REQUIRE(halts == haltsWithin(machine, 10'000));
    std::string text = "calculus " + calculus + encode(machine);
    INFO(text);
    Checked checked(text, {.fuel = 10'000});
    REQUIRE(checked.answers() ==
            std::vector{halts ? Answer::Yes : Answer::Unknown});
    ++(halts ? halting : looping);
  }
  CHECK(halting >= 5);
  CHECK(looping >= 5);
}

} // namespace
} // namespace subsume
