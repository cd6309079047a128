// The simplifier. It copies each function through a Rewriter, which folds
// constants and takes the cases of known constructors. On the way it turns the
// applications of known closures into calls, and inlines. Operands are atoms,
// so inlining never repeats work.
//
// A function with one call is inlined as it stands, by its caller. The others
// are simplified callees first, and inlined if they are small enough.
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"
#include "ir/optimize/Rewriter.h"

#include <algorithm>
#include <utility>

namespace subsume::code {

namespace {

// Weights.
constexpr size_t alwaysWorthInlining = 24, worthInliningIfInformed = 90;
constexpr size_t largestHost = 2000;
constexpr size_t deepestInlining = 24;
constexpr int roundsPerFunction = 4;

struct Summary {
  size_t weight = 0;
  uint32_t calls = 0, closures = 0; ///< in the whole program
  bool callsItself = false;
  bool returnsConstructor = false;

  bool hasOneCall() const { return calls == 1 && closures == 0; }
};
using Summaries = Table<FunctionId, Summary>;

/// Makes the new body of one function.
class Copier {
public:
  /// With no summaries, nothing is inlined.
  Copier(const Module &module, FunctionId id, const Summaries *summaries,
         Budget *budget)
      : module(module), summaries(summaries), budget(budget),
        rewriter(module, module.functions[id]), path{id},
        planned(weightOf(module.functions[id])) {}

  Function run() {
    const std::vector<Var> &params = rewriter.function().params();
    copyBody(module.functions[path[0]], {params.begin(), params.end()},
             nullptr);
    Function result = rewriter.finish();
    removeDeadCode(result);
    return result;
  }

  /// Whether another round is likely to find more.
  bool madeProgress = false;

private:
  using Edges = std::vector<Rewriter::Edge>;

  /// A function that is being copied. Its results go to `returns`, or are the
  /// new function's own if that is null.
  struct Activation {
    const Function &source;
    Edges *returns;
    Table<Var, Atom> values;
    Table<BlockId, Edges> edges;
  };

  void copyBody(const Function &source, Atoms arguments, Edges *returns) {
    Activation activation = {source, returns,
                             Table<Var, Atom>(source.vars.size()),
                             Table<BlockId, Edges>(source.blocks.size())};
    activation.edges.front().push_back(rewriter.leave(std::move(arguments)));
    for (BlockId id : blockOrder(source)) {
      if (activation.edges[id].empty())
        continue;
      const BasicBlock &block = source.blocks[id];
      Atoms values = rewriter.join(std::move(activation.edges[id]));
      for (size_t n = 0; n < values.size(); ++n)
        activation.values[block.params[n]] = values[n];
      if (copyInstructions(activation, block))
        copyExit(activation, block.exit);
    }
  }

  Atoms translate(const Activation &activation, Atoms atoms) const {
    for (Atom &atom : atoms)
      if (atom.isVar())
        atom = rewriter.refine(activation.values[atom.var()]);
    return atoms;
  }

  /// Gives whether control reaches the block's exit.
  bool copyInstructions(Activation &activation, const BasicBlock &block) {
    for (const Instruction &each : block.instructions) {
      Atoms operands = translate(activation, each.operands);
      if (each.op != Op::Call && each.op != Op::Apply) {
        std::optional<Atom> result = rewriter.emit(
            {each.op, each.subject, each.index, std::move(operands)},
            activation.source.vars[each.result]);
        if (!result)
          return false;
        activation.values[each.result] = *result;
        continue;
      }
      bool isTail =
          &each == &block.instructions.back() && block.endsInTailCall();
      Edges returned;
      Edges *returns = isTail ? activation.returns : &returned;
      if (each.op == Op::Call)
        call(each.function(), std::move(operands), returns, !duplicating);
      else
        apply(std::move(operands), returns);
      if (returned.empty())
        return false;
      Atoms results = rewriter.join(std::move(returned));
      for (uint32_t n = 0; n < each.resultCount; ++n)
        activation.values[each.resultAt(n)] = results[n];
    }
    return true;
  }

  void copyExit(Activation &activation, const Exit &exit) {
    Atoms operands = translate(activation, exit.operands);
    if (exit.kind == Exit::Kind::Return)
      deliver(std::move(operands), activation.returns);
    else if (exit.kind == Exit::Kind::Jump)
      activation.edges[exit.target].push_back(
          rewriter.leave(std::move(operands)));
    else if (exit.kind == Exit::Kind::Switch)
      for (auto &[target, edge] : rewriter.emitSwitch(operands[0], exit))
        activation.edges[target].push_back(std::move(edge));
  }

  void deliver(Atoms results, Edges *returns) {
    if (returns)
      returns->push_back(rewriter.leave(std::move(results)));
    else
      rewriter.emitReturn(std::move(results));
  }

  void apply(Atoms operands, Edges *returns) {
    const Instruction *closure = rewriter.definitionOf(operands[0]);
    if (!closure || closure->op != Op::Closure)
      return deliver(
          {*rewriter.emit({Op::Apply, 0, 0, std::move(operands)}, Rep::Any)},
          returns);
    madeProgress = true;
    FunctionId target = closure->function();
    Atoms arguments = closure->operands;
    arguments.insert(arguments.end(), operands.begin() + 1, operands.end());
    size_t arity = module.functions[target].arity();
    if (arguments.size() < arity)
      return deliver({*rewriter.emit({Op::Closure, indexOf(target), 0,
                                      std::move(arguments)},
                                     Rep::Any)},
                     returns);
    if (arguments.size() == arity)
      return call(target, std::move(arguments), returns, false);
    Atoms surplus(arguments.begin() + arity, arguments.end());
    arguments.resize(arity);
    Edges returned;
    call(target, std::move(arguments), &returned, false);
    if (returned.empty())
      return;
    surplus.insert(surplus.begin(), rewriter.join(std::move(returned))[0]);
    apply(std::move(surplus), returns);
  }

  /// `isOriginal`: this call is one that the summaries have counted, and is not
  /// being copied from a function that stays.
  void call(FunctionId callee, Atoms arguments, Edges *returns,
            bool isOriginal) {
    bool moves = summaries && isOriginal && (*summaries)[callee].hasOneCall();
    if (!summaries || !decideToInline(callee, arguments, moves))
      return deliver(rewriter.emitCall(callee, std::move(arguments)), returns);
    madeProgress = true;
    bool wasDuplicating = std::exchange(duplicating, !moves);
    path.push_back(callee);
    copyBody(module.functions[callee], std::move(arguments), returns);
    path.pop_back();
    duplicating = wasDuplicating;
  }

  bool decideToInline(FunctionId callee, const Atoms &arguments, bool moves) {
    const Summary &summary = (*summaries)[callee];
    if (summary.callsItself || path.size() > deepestInlining ||
        std::find(path.begin(), path.end(), callee) != path.end())
      return false;
    size_t weightOfCall = 3 + arguments.size() / 2;
    size_t growth = summary.weight - std::min(summary.weight, weightOfCall);
    if (growth > 0 && planned + growth > largestHost)
      return false;
    bool informed =
        summary.returnsConstructor ||
        std::any_of(arguments.begin(), arguments.end(), [&](Atom atom) {
          return Constructor::isOne(rewriter.definitionOf(atom));
        });
    size_t limit = informed ? worthInliningIfInformed : alwaysWorthInlining;
    // Even a body no larger than its call costs something, or a tower of them
    // could unfold to exponentially many.
    if (!moves && (summary.weight > limit || !budget->spend(growth + 1)))
      return false;
    planned += growth;
    return true;
  }

  const Module &module;
  const Summaries *summaries;
  Budget *budget;
  Rewriter rewriter;
  std::vector<FunctionId> path;
  size_t planned;
  bool duplicating = false;
};

class Simplifier {
public:
  Simplifier(Module &module, Budget &budget)
      : module(module), budget(budget), summaries(module.functions.size()) {
    summaries[module.entry].closures = 1;
    for (FunctionId id : module.functions.ids())
      summarize(id);
  }

  void run() {
    std::vector<FunctionId> postponed;
    CallGraph graph(module, CallGraph::Edges::Mentions);
    for (const std::vector<FunctionId> &component : graph.components())
      for (FunctionId id : component) {
        if (summaries[id].hasOneCall())
          postponed.push_back(id);
        else
          improve(id);
      }
    for (; !postponed.empty(); postponed.pop_back())
      improve(postponed.back());
  }

private:
  bool isUsed(FunctionId id) const {
    return summaries[id].calls + summaries[id].closures != 0;
  }

  uint32_t *counterFor(const Instruction &instruction) {
    if (infoOf(instruction.op).subject != Subject::Function)
      return nullptr;
    Summary &summary = summaries[instruction.function()];
    return instruction.op == Op::Call ? &summary.calls : &summary.closures;
  }

  void summarize(FunctionId id) {
    const Function &function = module.functions[id];
    Summary &summary = summaries[id];
    summary.weight = weightOf(function);
    summary.callsItself = summary.returnsConstructor = false;
    forEachInstruction(function, [&](const Instruction &each) {
      if (uint32_t *counter = counterFor(each))
        ++*counter;
      summary.callsItself |= each.op == Op::Call && each.function() == id;
    });
    Definitions definitions(function);
    for (const BasicBlock &block : function.blocks)
      if (block.exit.kind == Exit::Kind::Return &&
          Constructor::isOne(definitions.of(block.exit.operands[0])))
        summary.returnsConstructor = true;
  }

  /// Uncounts the mentions in a body that is gone, and in those that die of it.
  void retire(const Function &body) {
    std::vector<const Function *> work = {&body};
    while (!work.empty()) {
      const Function *dead = work.back();
      work.pop_back();
      forEachInstruction(*dead, [&](const Instruction &each) {
        if (uint32_t *counter = counterFor(each)) {
          --*counter;
          if (!isUsed(each.function()))
            work.push_back(&module.functions[each.function()]);
        }
      });
    }
  }

  void improve(FunctionId id) {
    bool again = true;
    for (int round = 0; again && round < roundsPerFunction && isUsed(id);
         ++round) {
      Copier copier(module, id, &summaries, &budget);
      Function body = copier.run();
      again = improveJoins(body) || copier.madeProgress;
      std::swap(body, module.functions[id]);
      summarize(id);
      retire(body);
    }
  }

  Module &module;
  Budget &budget;
  Summaries summaries;
};

} // namespace

void simplify(Module &module, Budget &budget) {
  Simplifier(module, budget).run();
  removeUnused(module);
}

void simplifyFunction(Module &module, FunctionId id) {
  module.functions[id] = Copier(module, id, nullptr, nullptr).run();
}

} // namespace subsume::code
