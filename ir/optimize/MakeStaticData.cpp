// Moves each block of constants, and so each closure over constants, out of the
// code and into the executable's data. Equal ones are shared.
#include "ir/code/Graph.h"
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"

#include <algorithm>
#include <map>

namespace subsume::code {

namespace {

class StaticPool {
public:
  explicit StaticPool(Module &module) : module(module) {}

  /// The instruction's result, if it is a constant.
  std::optional<Atom> constantFor(const Instruction &instruction) {
    const Atoms &operands = instruction.operands;
    if (std::any_of(operands.begin(), operands.end(),
                    [](Atom atom) { return atom.isVar(); }))
      return std::nullopt;
    if (instruction.op == Op::Copy)
      return operands[0];
    if (instruction.op == Op::Block)
      return intern(instruction.subject, operands);
    if (instruction.op == Op::BoxReal)
      return intern(blockLimit, operands);
    return std::nullopt;
  }

private:
  StaticId intern(uint32_t tag, const Atoms &fields) {
    auto [entry, isNew] = known.try_emplace({tag, fields});
    if (isNew)
      entry->second = module.statics.add({.tag = tag, .fields = fields});
    return entry->second;
  }

  Module &module;
  std::map<std::pair<uint32_t, Atoms>, StaticId> known;
};

} // namespace

void makeStaticData(Module &module) {
  StaticPool pool(module);
  for (Function &function : module.functions) {
    Table<Var, std::optional<Atom>> constants(function.vars.size());
    auto substitute = [&](Atoms &operands) {
      for (Atom &operand : operands)
        if (operand.isVar())
          operand = constants[operand.var()].value_or(operand);
    };
    for (BlockId id : blockOrder(function)) {
      BasicBlock &block = function.blocks[id];
      for (Instruction &instruction : block.instructions) {
        substitute(instruction.operands);
        constants[instruction.result] = pool.constantFor(instruction);
      }
      substitute(block.exit.operands);
      std::erase_if(block.instructions, [&](const Instruction &instruction) {
        return constants[instruction.result].has_value();
      });
    }
  }
}

} // namespace subsume::code
