// Copies a function through a Rewriter, which folds constants and takes the
// cases of known constructors. On the way, applications of known closures
// become calls, and calls are inlined. Operands are atoms, so that never
// repeats work.
#include "ir/optimize/Copier.h"

#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"
#include "ir/optimize/Rewriter.h"

#include <algorithm>

namespace subsume::code {

namespace {

class Copier {
public:
  Copier(const Module &module, FunctionId id, InliningPolicy &policy)
      : module(module), original(module.functions[id]), policy(policy),
        rewriter(module, original) {}

  Copied run() {
    const std::vector<Var> &params = rewriter.function().params();
    copyBody(original, {params.begin(), params.end()}, nullptr);
    Function result = rewriter.finish();
    removeDeadCode(result);
    return {std::move(result), madeProgress};
  }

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
        call(each.function(), std::move(operands), returns, true);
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

  void call(FunctionId callee, Atoms arguments, Edges *returns,
            bool wasDirect) {
    bool passesConstructor =
        std::any_of(arguments.begin(), arguments.end(), [&](Atom atom) {
          return Constructor::isOne(rewriter.definitionOf(atom));
        });
    if (!policy.enter(
            {callee, wasDirect, returns == nullptr, passesConstructor}))
      return deliver(rewriter.emitCall(callee, std::move(arguments)), returns);
    madeProgress = true;
    copyBody(module.functions[callee], std::move(arguments), returns);
    policy.leave();
  }

  const Module &module;
  const Function &original;
  InliningPolicy &policy;
  Rewriter rewriter;
  bool madeProgress = false;
};

} // namespace

Copied simplifiedCopy(const Module &module, FunctionId id,
                      InliningPolicy &policy) {
  return Copier(module, id, policy).run();
}

} // namespace subsume::code
