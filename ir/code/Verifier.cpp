#include "ir/code/Verifier.h"

#include "ir/code/Graph.h"
#include "support/InternalError.h"

#include <optional>
#include <set>

namespace subsume::code {

namespace {

class FunctionVerifier {
public:
  FunctionVerifier(const Module &module, const Function &function)
      : module(module), function(function), definedIn(function.vars.size()),
        predecessors(function.blocks.size()) {}

  void run() {
    invariant(!function.blocks.empty(), "no entry block");
    for (const BasicBlock &block : function.blocks)
      forEachSuccessor(block.exit, [&](BlockId next) {
        invariant(indexOf(next) < function.blocks.size(), "no such block");
      });
    std::vector<BlockId> order = blockOrder(function);
    dominators = Dominators(function, order);
    for (BlockId block : order)
      forEachSuccessor(function.blocks[block].exit,
                       [&](BlockId next) { ++predecessors[next]; });
    for (BlockId block : order) {
      current = block;
      for (Var param : function.blocks[block].params)
        define(param);
      for (const Instruction &instruction : function.blocks[block].instructions)
        check(instruction);
      check(function.blocks[block].exit);
    }
  }

private:
  void define(Var var) {
    invariant(indexOf(var) < function.vars.size(), "no such variable");
    invariant(!definedIn[var], "a variable is defined twice");
    definedIn[var] = current;
  }

  void use(Atom atom) const {
    if (atom.isInt())
      invariant(minInt <= atom.bits && atom.bits <= maxInt,
                "an integer needs more than 63 bits");
    if (atom.isStatic())
      invariant(indexOf(atom.staticId()) < module.statics.size(),
                "no such static");
    if (atom.isVar())
      invariant(indexOf(atom.var()) < function.vars.size() &&
                    definedIn[atom.var()] &&
                    dominators.dominates(*definedIn[atom.var()], current),
                "a variable is used where it may not be defined");
  }

  void expect(Atom atom, Rep rep) const {
    invariant((function.repOf(atom) == Rep::Real) == (rep == Rep::Real),
              "an unboxed Real and a word are confused");
  }

  void expect(const Atoms &atoms, const Function &owner,
              const std::vector<Var> &params) const {
    for (size_t n = 0; n < atoms.size(); ++n)
      expect(atoms[n], owner.vars[params[n]]);
  }

  size_t subjectLimit(Subject subject) const {
    switch (subject) {
    case Subject::Site:
      return module.sites.size();
    case Subject::Tag:
    case Subject::TagAndIndex:
      return blockLimit;
    case Subject::Shape:
      return module.shapes.size();
    case Subject::Global:
      return module.globals.size();
    case Subject::Function:
      return module.functions.size();
    case Subject::Counter:
      return module.counters.size();
    default:
      return SIZE_MAX;
    }
  }

  void check(const Instruction &instruction) {
    const OpInfo &info = infoOf(instruction.op);
    invariant(instruction.subject < subjectLimit(info.subject),
              "an instruction names something that does not exist");
    invariant(info.operandCount == OpInfo::variadic ||
                  instruction.operands.size() ==
                      static_cast<size_t>(info.operandCount),
              "wrong number of operands");
    invariant(instruction.op == Op::Call || instruction.resultCount == 1,
              "wrong number of results");
    for (Atom operand : instruction.operands)
      use(operand);
    for (uint32_t n = 0; n < instruction.resultCount; ++n)
      define(instruction.resultAt(n));
    checkOperands(instruction);
    if (info.result != Rep::Any)
      expect(instruction.result, info.result);
  }

  void checkOperands(const Instruction &instruction) const {
    const Atoms &operands = instruction.operands;
    switch (instruction.op) {
    case Op::Call:
    case Op::Closure:
      return checkArguments(instruction);
    case Op::Block:
    case Op::MutableBlock:
      return invariant(!operands.empty(), "a block has no field");
    case Op::Record:
      return invariant(operands.size() ==
                           module.shapes[ShapeId(instruction.subject)].size(),
                       "a record does not fit its shape");
    case Op::Store:
      return expect(operands[0], Rep::Any);
    case Op::Copy:
      return expect(operands[0], function.vars[instruction.result]);
    case Op::GetGlobal:
      return expect(instruction.result,
                    module.globals[instruction.global()].rep);
    case Op::SetGlobal:
      return expect(operands[0], module.globals[instruction.global()].rep);
    case Op::Apply:
      invariant(operands.size() >= 2, "an application has no argument");
      [[fallthrough]];
    default:
      for (Atom operand : operands)
        expect(operand,
               infoOf(instruction.op).takesReals ? Rep::Real : Rep::Any);
    }
  }

  void checkArguments(const Instruction &instruction) const {
    const Function &callee = module.functions[instruction.function()];
    if (instruction.op == Op::Closure) {
      invariant(instruction.operands.size() < callee.arity(),
                "a closure leaves no parameter open");
    } else {
      invariant(instruction.operands.size() == callee.arity(),
                "a call has the wrong number of arguments");
      invariant(instruction.resultCount == callee.results.size(),
                "a call has the wrong number of results");
      for (uint32_t n = 0; n < instruction.resultCount; ++n)
        expect(instruction.resultAt(n), callee.results[n]);
    }
    expect(instruction.operands, callee, callee.params());
  }

  void check(const Exit &exit) const {
    for (Atom operand : exit.operands)
      use(operand);
    switch (exit.kind) {
    case Exit::Kind::Unreachable:
      return;
    case Exit::Kind::Return:
      invariant(exit.operands.size() == function.results.size(),
                "a return has the wrong number of results");
      for (size_t n = 0; n < exit.operands.size(); ++n)
        expect(exit.operands[n], function.results[n]);
      return;
    case Exit::Kind::Jump:
      invariant(exit.operands.size() ==
                    function.blocks[exit.target].params.size(),
                "a jump has the wrong number of arguments");
      return expect(exit.operands, function,
                    function.blocks[exit.target].params);
    case Exit::Kind::Switch:
      return checkSwitch(exit);
    }
  }

  void checkSwitch(const Exit &exit) const {
    invariant(exit.operands.size() == 1 && !exit.arms.empty(),
              "a switch lacks its scrutinee or its arms");
    expect(exit.operands[0], Rep::Any);
    std::set<std::pair<Arm::Kind, int64_t>> seen;
    for (const Arm &arm : exit.arms) {
      invariant(seen.emplace(arm.kind, arm.key).second,
                "two arms have the same key");
      invariant(arm.kind != Arm::Kind::Default || &arm == &exit.arms.back(),
                "a default arm is not the last");
      invariant(predecessors[arm.target] == 1 &&
                    function.blocks[arm.target].params.empty(),
                "an arm's block is shared, or has parameters");
    }
  }

  const Module &module;
  const Function &function;
  Table<Var, std::optional<BlockId>> definedIn;
  Table<BlockId, uint32_t> predecessors;
  Dominators dominators;
  BlockId current{};
};

} // namespace

void verify(const Module &module) {
  invariant(indexOf(module.entry) < module.functions.size() &&
                module.functions[module.entry].arity() == 0,
            "the entry function is missing, or has parameters");
  for (FunctionId id : module.functions.ids()) {
    try {
      FunctionVerifier(module, module.functions[id]).run();
    } catch (const InternalError &error) {
      internalError("in " + module.functions[id].name + "." +
                    std::to_string(indexOf(id)) + ": " + error.what());
    }
  }
}

} // namespace subsume::code
