// Constructed product results, after Baker-Finch, Glynn and Peyton Jones. A
// function that always returns a fresh value of one constructor, which its
// callers take apart, returns the parts instead. Each call packs them up again,
// and simplifying removes that. The functions on a cycle of tail calls change
// together, so those calls stay tail calls.
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"
#include "ir/optimize/Usage.h"

#include <utility>

namespace subsume::code {

namespace {

class ResultUnboxer {
public:
  explicit ResultUnboxer(Module &module)
      : module(module), tailCalls(module, CallGraph::Edges::TailCalls),
        made(module.functions.size()) {}

  void run() {
    for (const std::vector<FunctionId> &cycle : tailCalls.components()) {
      std::optional<Constructor> common = commonResult(cycle);
      for (FunctionId id : cycle)
        made[id] = common;
    }
    keepOnlyWanted();
    for (FunctionId id : module.functions.ids())
      rewrite(id);
  }

private:
  std::optional<Constructor>
  commonResult(const std::vector<FunctionId> &cycle) const {
    std::optional<Constructor> common;
    for (FunctionId id : cycle) {
      const Function &function = module.functions[id];
      if (function.results.size() != 1)
        return std::nullopt;
      Definitions definitions(function);
      for (const BasicBlock &block : function.blocks) {
        if (block.exit.kind != Exit::Kind::Return)
          continue;
        const Instruction *result = definitions.of(block.exit.operands[0]);
        bool isTail = block.endsInTailCall();
        if (isTail && tailCalls.together(id, result->function()))
          continue;
        auto here = isTail ? made[result->function()]
                           : Constructor::of(function, result);
        if (!here || here->width == 0 || (common && common != here))
          return std::nullopt;
        common = here;
      }
    }
    return common;
  }

  /// A result is wanted in parts if some caller only looks inside it, or
  /// returns it to a caller that does.
  void keepOnlyWanted() {
    Usage usage(module);
    Table<FunctionId, bool> wanted(module.functions.size());
    for (FunctionId id : module.functions.ids())
      forEachInstruction(module.functions[id], [&](const Instruction &each) {
        if (each.op == Op::Call && usage.isInspected(id, each.result) &&
            !usage.isKept(id, each.result))
          wanted[each.function()] = true;
      });
    for (auto cycle = tailCalls.components().rbegin();
         cycle != tailCalls.components().rend(); ++cycle) {
      bool any = false;
      for (FunctionId id : *cycle)
        any = any || wanted[id];
      for (FunctionId id : *cycle) {
        if (!any)
          made[id].reset();
        if (made[id])
          for (FunctionId callee : tailCalls.callees(id))
            wanted[callee] = true;
      }
    }
  }

  void unpackLastCall(Function &function, std::vector<Instruction> &list) {
    Instruction &call = list.back();
    std::vector<Var> parts;
    Instruction whole =
        made[call.function()]->rebuild(function, call.result, parts);
    call.result = parts.front();
    call.resultCount = parts.size();
    list.push_back(std::move(whole));
  }

  void rewrite(FunctionId id) {
    Function &function = module.functions[id];
    for (BasicBlock &block : function.blocks)
      for (Instruction &each : std::exchange(block.instructions, {})) {
        bool returnsParts = each.op == Op::Call && made[each.function()];
        block.instructions.push_back(std::move(each));
        if (returnsParts)
          unpackLastCall(function, block.instructions);
      }
    if (!made[id])
      return;
    function.results.clear();
    for (size_t n = 0; n < made[id]->width; ++n)
      function.results.push_back(made[id]->partRep(n));
    Definitions definitions(function);
    for (BasicBlock &block : function.blocks)
      if (block.exit.kind == Exit::Kind::Return)
        block.exit.operands = definitions.of(block.exit.operands[0])->operands;
    // What stands between a tail call and its return is now dead.
    removeDeadCode(function);
  }

  Module &module;
  CallGraph tailCalls;
  Table<FunctionId, std::optional<Constructor>> made;
};

} // namespace

void unboxResults(Module &module) { ResultUnboxer(module).run(); }

} // namespace subsume::code
