#include "ir/optimize/Usage.h"

#include "ir/optimize/Inspect.h"

#include <unordered_map>

namespace subsume::code {

Usage::Usage(const Module &module) {
  for (const Function &function : module.functions) {
    firstOf.add(uses.size());
    uses.resize(uses.size() + function.vars.size());
  }

  std::unordered_map<size_t, std::vector<size_t>> argumentsOf;
  for (FunctionId id : module.functions.ids()) {
    auto note = [&](Atom atom, Use use) {
      if (atom.isVar())
        uses[nodeOf(id, atom.var())] |= use;
    };
    auto pass = [&](const Atoms &arguments, FunctionId owner,
                    const std::vector<Var> &params) {
      for (size_t n = 0; n < arguments.size(); ++n)
        if (arguments[n].isVar())
          argumentsOf[nodeOf(owner, params[n])].push_back(
              nodeOf(id, arguments[n].var()));
    };
    const Function &function = module.functions[id];
    for (const BasicBlock &block : function.blocks) {
      for (const Instruction &each : block.instructions) {
        if (each.op == Op::Call)
          pass(each.operands, each.function(),
               module.functions[each.function()].params());
        else
          for (size_t n = 0; n < each.operands.size(); ++n)
            note(each.operands[n],
                 n == 0 && isProjection(each.op) ? Inspected : Kept);
      }
      if (block.exit.kind == Exit::Kind::Switch)
        note(block.exit.operands[0], Inspected);
      else if (block.exit.kind == Exit::Kind::Jump)
        pass(block.exit.operands, id,
             function.blocks[block.exit.target].params);
    }
  }

  std::vector<size_t> work;
  work.reserve(argumentsOf.size());
  for (const auto &[param, arguments] : argumentsOf)
    work.push_back(param);
  while (!work.empty()) {
    size_t param = work.back();
    work.pop_back();
    for (size_t argument : argumentsOf[param])
      if ((uses[param] & ~uses[argument]) != 0) {
        uses[argument] |= uses[param];
        work.push_back(argument);
      }
  }
}

} // namespace subsume::code
