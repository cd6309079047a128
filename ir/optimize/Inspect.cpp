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

bool Constructor::isOne(const Instruction *instruction) {
  if (!instruction)
    return false;
  Op op = instruction->op;
  return op == Op::Block || op == Op::Record || op == Op::Closure ||
         op == Op::BoxReal || op == Op::Ready;
}

std::optional<Constructor> Constructor::of(const Function &function,
                                           const Instruction *instruction) {
  constexpr size_t widest = 10;
  if (!isOne(instruction) || instruction->operands.size() > widest)
    return std::nullopt;
  Constructor result = {instruction->op, instruction->subject,
                        instruction->operands.size()};
  for (size_t n = 0; n < result.width; ++n)
    if (function.repOf(instruction->operands[n]) == Rep::Real)
      result.realParts |= uint64_t{1} << n;
  return result;
}

Instruction Constructor::rebuild(Function &function, Var whole,
                                 std::vector<Var> &parts) const {
  Instruction instruction = {.op = op, .subject = subject, .result = whole};
  for (size_t n = 0; n < width; ++n) {
    parts.push_back(function.vars.add(partRep(n)));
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
