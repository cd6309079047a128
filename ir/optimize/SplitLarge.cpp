// Cuts everything large into pieces, since LLVM, and the saving of roots, take
// more than linear time in the size of one function. A wide block is filled
// field by field, a wide switch becomes a binary search, and a long function
// becomes several.
#include "ir/code/Builder.h"
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"
#include "ir/optimize/SplitFunction.h"

#include <algorithm>
#include <span>
#include <utility>

namespace subsume::code {

namespace {

constexpr size_t maxArms = 256;
constexpr size_t maxFunctionWeight = 6000;

void fillWideBlocks(Builder &builder, BlockId block) {
  builder.enter(block);
  for (Instruction &each :
       std::exchange(builder.function().blocks[block].instructions, {})) {
    if (each.operands.size() <= maxBlockWidth) {
      builder.append(std::move(each));
      continue;
    }
    uint32_t width = each.operands.size();
    builder.append({Op::BlankBlock, each.subject, width, {}, each.result});
    for (uint32_t n = 0; n < width; ++n)
      builder.emit(
          {Op::Store, each.subject, n, {each.result, each.operands[n]}});
  }
}

/// Ends the current block with a search among arms that are sorted by key.
void search(Builder &builder, Atom key, std::span<const Arm> arms,
            std::optional<Arm> fallback) {
  if (arms.size() < maxArms) {
    std::vector<Arm> leaf(arms.begin(), arms.end());
    if (fallback)
      leaf.push_back(*fallback);
    return builder.switchOn(key, std::move(leaf));
  }
  size_t half = arms.size() / 2;
  BlockId below = builder.newBlock(), above = builder.newBlock();
  builder.branch(
      builder.primitive(Op::IntLt, {key, Atom::integer(arms[half].key)}), below,
      above);
  builder.enter(below);
  search(builder, key, arms.first(half), fallback);
  builder.enter(above);
  search(builder, key, arms.subspan(half), fallback);
}

void searchWideSwitch(Builder &builder, BlockId block) {
  if (builder.function().blocks[block].exit.arms.size() <= maxArms)
    return;
  Exit exit = std::move(builder.function().blocks[block].exit);
  std::sort(exit.arms.begin(), exit.arms.end(),
            [](const Arm &a, const Arm &b) { return a.key < b.key; });
  std::vector<Arm> immediates, tags;
  std::optional<Arm> fallback;
  for (const Arm &arm : exit.arms) {
    if (arm.kind == Arm::Kind::Default)
      fallback = arm;
    else
      (arm.kind == Arm::Kind::Block ? tags : immediates)
          .push_back({Arm::Kind::Immediate, arm.key, arm.target});
  }
  Atom scrutinee = exit.operands[0];
  BlockId onImmediate = builder.newBlock(), onBlock = builder.newBlock();
  builder.enter(block);
  builder.branch(builder.primitive(Op::IsInt, {scrutinee}), onImmediate,
                 onBlock);
  builder.enter(onImmediate);
  search(builder, scrutinee, immediates, fallback);
  builder.enter(onBlock);
  search(builder, builder.primitive(Op::TagOf, {scrutinee}), tags, fallback);
}

} // namespace

void splitLarge(Module &module) {
  for (FunctionId id : module.functions.ids()) {
    Builder builder(module, id);
    for (BlockId block : builder.function().blocks.ids()) {
      fillWideBlocks(builder, block);
      searchWideSwitch(builder, block);
    }
    if (weightOf(builder.function()) > maxFunctionWeight)
      splitFunction(module, id);
  }
}

} // namespace subsume::code
