// Decides how each flow class is held, from what is put into it and how that is
// used. A class of nothing but Reals is unboxed everywhere: in variables,
// arguments, results, globals and the fields of blocks. A class without
// pointers needs no root and no write barrier, and one without immediates needs
// no test before a switch on its tag.
#include "ir/optimize/Flow.h"
#include "ir/optimize/Inspect.h"
#include "ir/optimize/LayOutRecords.h"
#include "ir/optimize/Passes.h"

namespace subsume::code {

namespace {

enum Trait : uint8_t {
  HasConstant = 1, ///< an integer literal, which can be rewritten as a double
  HasInt = 2,
  HasBox = 4,
  HasPointer = 8,
  NeedsWord = 16
};

class Chooser {
public:
  explicit Chooser(Module &module) : module(module), flow(module) {}

  void run() {
    for (FunctionId id : module.functions.ids())
      for (const BasicBlock &block : module.functions[id].blocks) {
        for (const Instruction &instruction : block.instructions)
          survey(id, instruction);
        surveyOperands(id, block.exit, NeedsWord);
      }
    for (GlobalId id : module.globals.ids())
      module.globals[id].rep = repOf(flow.ofGlobal(id), Rep::Any);
    for (FunctionId id : module.functions.ids())
      rewrite(id);
    layOutRecords(module, flow);
  }

private:
  uint8_t &traitsOf(FlowClass flowClass) {
    if (traits.size() <= indexOf(flowClass))
      traits.resize(indexOf(flowClass) + 1);
    return traits[flowClass];
  }

  template <typename Code>
  void surveyOperands(FunctionId id, const Code &code, uint8_t ifConsumed,
                      uint8_t ifPassed = 0) {
    for (size_t n = 0; n < code.operands.size(); ++n) {
      Atom operand = code.operands[n];
      if (std::optional<FlowClass> to = flow.destination(id, code, n))
        traitsOf(*to) |= ifPassed | (operand.isInt() ? HasConstant : 0) |
                         (operand.isStatic() ? HasPointer : 0);
      else if (operand.isVar())
        traitsOf(flow.ofVar(id, operand.var())) |= ifConsumed;
    }
  }

  void survey(FunctionId id, const Instruction &instruction) {
    Op op = instruction.op;
    surveyOperands(id, instruction, op == Op::UnboxNumber ? 0 : NeedsWord,
                   instruction.operands.size() > maxBlockWidth ? NeedsWord : 0);
    uint8_t &result = traitsOf(flow.ofVar(id, instruction.result));
    if (op == Op::BoxReal)
      result |= HasBox;
    else if (op == Op::Record || infoOf(op).result == Rep::Pointer)
      result |= HasPointer;
    else if (infoOf(op).result == Rep::Int)
      result |= HasInt;
    if (op == Op::EscapeCall) {
      const Function &body = module.functions[instruction.function()];
      for (Var param : body.params())
        traitsOf(flow.ofVar(instruction.function(), param)) |= HasInt;
    }
  }

  /// `known` is what the place's own definition says.
  Rep repOf(FlowClass flowClass, Rep known) {
    uint8_t has = traitsOf(flowClass);
    if (known == Rep::Real || (has & ~HasConstant) == HasBox)
      return Rep::Real;
    if ((has & (HasBox | HasPointer)) == 0)
      return Rep::Int;
    return (has & (HasConstant | HasInt)) == 0 ? Rep::Pointer : known;
  }

  template <typename Code> void convertConstants(FunctionId id, Code &code) {
    for (size_t n = 0; n < code.operands.size(); ++n) {
      Atom &operand = code.operands[n];
      if (!operand.isInt())
        continue;
      std::optional<FlowClass> to = flow.destination(id, code, n);
      if (to && repOf(*to, Rep::Any) == Rep::Real)
        operand = Atom::unboxed(static_cast<double>(operand.bits));
    }
  }

  void rewrite(FunctionId id) {
    Function &function = module.functions[id];
    for (Var var : function.vars.ids())
      function.vars[var] = repOf(flow.ofVar(id, var), function.vars[var]);
    for (size_t n = 0; n < function.results.size(); ++n)
      function.results[n] = repOf(flow.ofResult(id, n), function.results[n]);
    for (BasicBlock &block : function.blocks) {
      convertConstants(id, block.exit);
      for (Instruction &each : block.instructions) {
        convertConstants(id, each);
        if (each.op == Op::BoxReal && function.vars[each.result] == Rep::Real)
          each.op = Op::Copy;
        if (each.op != Op::UnboxNumber)
          continue;
        if (function.repOf(each.operands[0]) == Rep::Real)
          each.op = Op::Copy;
        else if (function.repOf(each.operands[0]) == Rep::Int)
          each.op = Op::IntToReal;
      }
    }
  }

  Module &module;
  Flow flow;
  Table<FlowClass, uint8_t> traits;
};

} // namespace

void chooseRepresentations(Module &module) { Chooser(module).run(); }

} // namespace subsume::code
