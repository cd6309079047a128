// The verifier finds each kind of broken IR, and dominance is what it should
// be.
#include "ir/code/Verifier.h"
#include "ir/code/Graph.h"
#include "support/InternalError.h"
#include "tests/harness/Catch.h"
#include "tests/native/Sketch.h"

#include <random>

using namespace subsume::code;

namespace {

std::string complaintAbout(const Sketch::Body &body) {
  Sketch sketch;
  sketch.write(sketch.module.entry, body);
  try {
    verify(sketch.module);
  } catch (const subsume::InternalError &error) {
    return error.what();
  }
  return "";
}

bool reachesAvoiding(const Function &function, BlockId goal, BlockId avoided) {
  Table<BlockId, bool> reached(function.blocks.size());
  reached[BlockId{}] = true;
  for (BlockId block : blockOrder(function))
    if (reached[block] && block != avoided)
      forEachSuccessor(function.blocks[block].exit,
                       [&](BlockId next) { reached[next] = true; });
  return reached[goal] && goal != avoided;
}

} // namespace

TEST_CASE("the verifier names the broken invariant") {
  CHECK(complaintAbout([](Builder &b) { return opaque(b, 1); }).empty());
  CHECK(complaintAbout([](Builder &b) {
          BlockId arm = b.newBlock(), join = b.newBlock();
          b.branch(opaque(b, 1), arm, join);
          b.enter(arm);
          Atom local = opaque(b, 2);
          b.jump(join);
          b.enter(join);
          return local;
        }) == "in main.0: a variable is used where it may not be defined");
  CHECK(complaintAbout([](Builder &b) {
          BlockId loop = b.newBlock();
          b.jump(loop);
          b.enter(loop);
          b.jump(loop);
          b.enter(b.newBlock());
          return Atom();
        }) == "in main.0: the blocks form a cycle");
  CHECK(complaintAbout([](Builder &b) {
          return b.call(FunctionId{0}, {Atom()});
        }) == "in main.0: a call has the wrong number of arguments");
  CHECK(complaintAbout([](Builder &b) {
          return add(b, number(1), Atom::unboxed(1));
        }) == "in main.0: an unboxed Real and a word are confused");
  CHECK(complaintAbout([](Builder &b) { return b.getGlobal(GlobalId{3}); }) ==
        "in main.0: an instruction names something that does not exist");
}

TEST_CASE("a block dominates those that cannot be reached without it") {
  std::mt19937 random(1);
  for (int round = 0; round < 20; ++round) {
    constexpr uint32_t count = 40;
    Function function;
    function.blocks.resize(count);
    for (uint32_t n = 0; n + 3 < count; ++n)
      for (uint32_t arms = 1 + random() % 2; arms > 0; --arms)
        function.blocks[BlockId(n)].exit.arms.push_back(
            {Arm::Kind::Immediate, arms, BlockId(n + 1 + random() % 3)});
    std::vector<BlockId> order = blockOrder(function);
    Dominators dominators(function, order);
    for (BlockId above : order)
      for (BlockId below : order)
        REQUIRE(dominators.dominates(above, below) ==
                !reachesAvoiding(function, below, above));
  }
}
