// A global that is set to a small constant, such as a number, a closure that
// holds nothing or a record of those, is replaced by that constant wherever it
// is read. Any copy that survives becomes static data. A global that nothing
// reads is not set.
#include "ir/code/Builder.h"
#include "ir/code/Graph.h"
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"

#include <utility>

namespace subsume::code {

namespace {

constexpr size_t heaviestConstant = 40;

/// A leaf, or a constructor of smaller constants.
struct Constant {
  Instruction top; ///< a Copy of the leaf, or the constructor without operands
  std::vector<Constant> parts;
};

class Propagator {
public:
  explicit Propagator(Module &module)
      : module(module), constants(module.globals.size()),
        isRead(module.globals.size()) {}

  void run() {
    for (const Function &function : module.functions)
      findConstants(function);
    for (FunctionId id : module.functions.ids())
      for (BlockId block : module.functions[id].blocks.ids())
        replaceReads(id, block);
    for (Function &function : module.functions)
      forEachInstruction(function, [&](Instruction &each) {
        if (each.op == Op::SetGlobal && !isRead[each.global()])
          each = {Op::Copy, 0, 0, {Atom()}, each.result};
      });
  }

private:
  void findConstants(const Function &function) {
    Definitions definitions(function);
    for (BlockId block : blockOrder(function))
      for (const Instruction &each : function.blocks[block].instructions)
        if (each.op == Op::SetGlobal) {
          Budget budget(heaviestConstant);
          constants[each.global()] =
              describe(definitions, each.operands[0], budget);
        }
  }

  static bool affords(Budget &budget, const Constant &constant) {
    bool enough = budget.spend(1);
    for (const Constant &part : constant.parts)
      enough = enough && affords(budget, part);
    return enough;
  }

  std::optional<Constant> describe(const Definitions &definitions, Atom atom,
                                   Budget &budget) const {
    if (!budget.spend(1))
      return std::nullopt;
    if (!atom.isVar())
      return Constant{{.op = Op::Copy, .operands = {atom}}};
    const Instruction *made = definitions.of(atom);
    if (made && made->op == Op::GetGlobal) {
      const std::optional<Constant> &other = constants[made->global()];
      return other && affords(budget, *other) ? other : std::nullopt;
    }
    // A Ready thunk is mutable in the end, so it would never become static.
    if (!Constructor::isOne(made) || made->op == Op::Ready)
      return std::nullopt;
    Constant constant = {{made->op, made->subject}};
    for (Atom operand : made->operands) {
      std::optional<Constant> part = describe(definitions, operand, budget);
      if (!part)
        return std::nullopt;
      constant.parts.push_back(std::move(*part));
    }
    return constant;
  }

  static Atom build(Builder &builder, const Constant &constant) {
    if (constant.top.op == Op::Copy)
      return constant.top.operands[0];
    Instruction instruction = constant.top;
    for (const Constant &part : constant.parts)
      instruction.operands.push_back(build(builder, part));
    return builder.emit(std::move(instruction));
  }

  void replaceReads(FunctionId id, BlockId block) {
    Builder builder(module, id);
    builder.enter(block);
    for (Instruction &each :
         std::exchange(builder.function().blocks[block].instructions, {})) {
      if (each.op == Op::GetGlobal && constants[each.global()])
        each = {Op::Copy,
                0,
                0,
                {build(builder, *constants[each.global()])},
                each.result};
      else if (each.op == Op::GetGlobal)
        isRead[each.global()] = true;
      builder.append(std::move(each));
    }
  }

  Module &module;
  Table<GlobalId, std::optional<Constant>> constants;
  Table<GlobalId, bool> isRead;
};

} // namespace

void propagateGlobals(Module &module) { Propagator(module).run(); }

} // namespace subsume::code
