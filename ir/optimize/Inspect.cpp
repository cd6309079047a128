#include "ir/optimize/Inspect.h"

#include "ir/code/Graph.h"

namespace subsume::code {

size_t weightOf(const Instruction &instruction) {
  return 1 + instruction.operands.size() / 2;
}

size_t weightOf(const Exit &exit) {
  return exit.arms.size() + (exit.operands.size() + 1) / 2;
}

size_t weightOf(const Function &function) {
  size_t weight = 1;
  for (const BasicBlock &block : function.blocks) {
    weight += weightOf(block.exit);
    for (const Instruction &instruction : block.instructions)
      weight += weightOf(instruction);
  }
  return weight;
}

size_t weightOf(const Module &module) {
  size_t weight = 0;
  for (const Function &function : module.functions)
    weight += weightOf(function);
  return weight;
}

Table<Var, uint32_t> countUses(const Function &function) {
  Table<Var, uint32_t> uses(function.vars.size());
  for (const BasicBlock &block : function.blocks)
    forEachOperand(block, [&](Atom atom) {
      if (atom.isVar())
        ++uses[atom.var()];
    });
  return uses;
}

std::optional<Constructor> Constructor::of(const Instruction *instruction) {
  if (!instruction)
    return std::nullopt;
  Op op = instruction->op;
  if (op != Op::Block && op != Op::Record && op != Op::Closure &&
      op != Op::BoxReal && op != Op::Ready)
    return std::nullopt;
  return Constructor{op, instruction->subject, instruction->operands.size()};
}

Instruction Constructor::rebuild(Function &function, Var whole,
                                 std::vector<Var> &parts) const {
  Instruction instruction = {.op = op, .subject = subject, .result = whole};
  for (size_t n = 0; n < width; ++n) {
    parts.push_back(function.vars.add(partRep()));
    instruction.operands.emplace_back(parts.back());
  }
  return instruction;
}

bool isProjection(Op op) {
  return op == Op::Field || op == Op::Select || op == Op::UnboxNumber ||
         op == Op::Apply || op == Op::Force || op == Op::IsInt;
}

Definitions::Definitions(const Function &function)
    : table(function.vars.size()) {
  forEachInstruction(function, [&](const Instruction &instruction) {
    table[instruction.result] = &instruction;
  });
}

const Arm *armFor(const Exit &exit, Arm::Kind kind, int64_t key) {
  for (const Arm &arm : exit.arms)
    if (arm.kind == Arm::Kind::Default || (arm.kind == kind && arm.key == key))
      return &arm;
  return nullptr;
}

void clearUnreachable(Function &function) {
  Table<BlockId, bool> reached(function.blocks.size());
  for (BlockId block : blockOrder(function))
    reached[block] = true;
  for (BlockId block : function.blocks.ids())
    if (!reached[block])
      function.blocks[block] = {};
}

} // namespace subsume::code
