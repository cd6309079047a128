// Raises arity through returned closures. Where the result of a call is applied
// at once and not used again, the call goes to a copy of the callee that takes
// those arguments too, and applies each result itself. There the closure is
// usually known, and is never made. Other callers keep the original, so work
// that a partial application shares stays shared.
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"

#include <algorithm>
#include <map>
#include <utility>

namespace subsume::code {

namespace {

constexpr size_t heaviestCopied = 1000;
constexpr size_t mostParams = 12;

class ArityRaiser {
public:
  ArityRaiser(Module &module, Budget &budget)
      : module(module), budget(budget),
        tailCalls(module, CallGraph::Edges::TailCalls),
        makesClosure(module.functions.size()),
        cycleOf(module.functions.size()) {
    for (const std::vector<FunctionId> &cycle : tailCalls.components()) {
      bool any = std::any_of(cycle.begin(), cycle.end(),
                             [&](FunctionId id) { return returnsClosure(id); });
      for (FunctionId id : cycle) {
        makesClosure[id] = any;
        cycleOf[id] = &cycle;
      }
    }
  }

  void run() {
    // Copies are added at the end, and are visited in turn.
    for (uint32_t n = 0; n < module.functions.size(); ++n) {
      FunctionId id{n};
      Table<Var, uint32_t> uses = countUses(module.functions[id]);
      for (BlockId block : module.functions[id].blocks.ids()) {
        std::vector<Instruction> list =
            module.functions[id].blocks[block].instructions;
        fuseApplications(list, uses);
        module.functions[id].blocks[block].instructions = std::move(list);
      }
    }
  }

private:
  bool returnsClosure(FunctionId id) const {
    const Function &function = module.functions[id];
    Definitions definitions(function);
    for (const BasicBlock &block : function.blocks) {
      if (block.exit.kind != Exit::Kind::Return)
        continue;
      const Instruction *made = definitions.of(block.exit.operands[0]);
      if (made && (made->op == Op::Closure ||
                   (made->op == Op::Call && makesClosure[made->function()])))
        return function.results.size() == 1;
    }
    return false;
  }

  void fuseApplications(std::vector<Instruction> &list,
                        const Table<Var, uint32_t> &uses) {
    std::vector<Instruction> done;
    // The last instruction that may not be speculated. It may move down past
    // the others.
    std::optional<size_t> last;
    for (Instruction &each : list) {
      if (each.op == Op::Apply && last &&
          each.operands[0] == Atom(done[*last].result) &&
          uses[done[*last].result] == 1 && absorb(done[*last], each))
        done.erase(done.begin() + *last);
      if (!maySpeculate(each.op))
        last = done.size();
      done.push_back(std::move(each));
    }
    list = std::move(done);
  }

  /// Makes `apply` do the work of `first` too, if it can.
  bool absorb(const Instruction &first, Instruction &apply) {
    size_t extra = apply.operands.size() - 1;
    if (first.op == Op::Call) {
      std::optional<FunctionId> raised = raise(first.function(), extra);
      if (!raised)
        return false;
      apply.op = Op::Call;
      apply.subject = indexOf(*raised);
    } else if (first.op != Op::Apply ||
               first.operands.size() - 1 + extra > maxArguments) {
      return false;
    }
    apply.operands.erase(apply.operands.begin());
    apply.operands.insert(apply.operands.begin(), first.operands.begin(),
                          first.operands.end());
    return true;
  }

  /// A cycle of tail calls is copied whole, so that its copy is one too.
  std::optional<FunctionId> raise(FunctionId callee, size_t extra) {
    if (indexOf(callee) >= makesClosure.size() || !makesClosure[callee])
      return std::nullopt;
    if (auto known = copies.find({callee, extra}); known != copies.end())
      return known->second;
    const std::vector<FunctionId> &cycle = *cycleOf[callee];
    size_t weight = 0;
    bool fits = true;
    for (FunctionId id : cycle) {
      weight += weightOf(module.functions[id]);
      fits = fits && module.functions[id].arity() + extra <= mostParams;
    }
    if (!fits || weight > heaviestCopied || !budget.spend(weight)) {
      for (FunctionId id : cycle)
        copies[{id, extra}] = std::nullopt;
      return std::nullopt;
    }
    for (FunctionId id : cycle)
      copies[{id, extra}] = module.functions.add(module.functions[id]);
    for (FunctionId id : cycle)
      applyResults(id, extra);
    return copies[{callee, extra}];
  }

  void applyResults(FunctionId original, size_t extra) {
    Function &copy = module.functions[*copies[{original, extra}]];
    Atoms arguments;
    for (size_t n = 0; n < extra; ++n)
      arguments.emplace_back(
          copy.blocks.front().params.emplace_back(copy.vars.add(Rep::Any)));
    for (BasicBlock &block : copy.blocks) {
      if (block.exit.kind != Exit::Kind::Return)
        continue;
      Instruction *last =
          block.endsInTailCall() ? &block.instructions.back() : nullptr;
      if (last && last->op == Op::Call &&
          indexOf(last->function()) < cycleOf.size() &&
          tailCalls.together(original, last->function())) {
        last->subject = indexOf(*copies[{last->function(), extra}]);
      } else {
        last = &block.instructions.emplace_back(Instruction{
            Op::Apply, 0, 0, block.exit.operands, copy.vars.add(Rep::Any)});
        block.exit.operands = {last->result};
      }
      last->operands.insert(last->operands.end(), arguments.begin(),
                            arguments.end());
    }
  }

  Module &module;
  Budget &budget;
  CallGraph tailCalls;
  Table<FunctionId, bool> makesClosure;
  Table<FunctionId, const std::vector<FunctionId> *> cycleOf;
  std::map<std::pair<FunctionId, size_t>, std::optional<FunctionId>> copies;
};

} // namespace

void raiseArity(Module &module, Budget &budget) {
  ArityRaiser(module, budget).run();
}

} // namespace subsume::code
