// Bounds the number of parameters of functions and joins, and of arguments of
// applications, so that later passes may be quadratic in them. The surplus
// travels in a tuple. A closure of a wide function becomes a chain of narrow
// ones, which collect the arguments in linked tuples.
#include "ir/code/Builder.h"
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"

#include <map>
#include <utility>

namespace subsume::code {

namespace {

class ArityLimiter {
public:
  explicit ArityLimiter(Module &module) : module(module) {
    for (const Function &function : module.functions)
      originalArity.add(function.arity());
  }

  void run() {
    // The links of chains are added at the end, and are rewritten in turn.
    for (uint32_t n = 0; n < module.functions.size(); ++n)
      for (BlockId block : module.functions[FunctionId(n)].blocks.ids())
        rewrite(FunctionId(n), block);
  }

private:
  void rewrite(FunctionId id, BlockId blockId) {
    Builder builder(module, id);
    builder.enter(blockId);
    auto block = [&]() -> BasicBlock & {
      return builder.function().blocks[blockId];
    };
    std::vector<Instruction> old = std::exchange(block().instructions, {});
    unpackSurplus(builder, block().params);
    for (Instruction &instruction : old) {
      if (instruction.op == Op::Call)
        packSurplus(builder, instruction.operands);
      else if (instruction.op == Op::Closure)
        narrowClosure(builder, instruction);
      else if (instruction.op == Op::Apply)
        applyInSteps(builder, instruction);
      builder.append(std::move(instruction));
    }
    if (block().exit.kind == Exit::Kind::Jump)
      packSurplus(builder, block().exit.operands);
  }

  static void packSurplus(Builder &builder, Atoms &arguments) {
    if (arguments.size() <= maxArity)
      return;
    Atoms surplus(arguments.begin() + maxArity - 1, arguments.end());
    arguments.resize(maxArity);
    arguments.back() = builder.block(0, std::move(surplus));
  }

  static void unpackSurplus(Builder &builder, std::vector<Var> &params) {
    if (params.size() <= maxArity)
      return;
    Var tuple = builder.function().vars.add(Rep::Any);
    for (uint32_t n = 0; maxArity - 1 + n < params.size(); ++n)
      builder.append({Op::Field, 0, n, {tuple}, params[maxArity - 1 + n]});
    params.resize(maxArity);
    params.back() = tuple;
  }

  static void applyInSteps(Builder &builder, Instruction &apply) {
    Atoms &operands = apply.operands;
    size_t done = 0;
    for (; operands.size() - 1 - done > maxArguments; done += maxArguments) {
      auto first = operands.begin() + done + 1;
      operands[done + maxArguments] =
          builder.apply(operands[done], {first, first + maxArguments});
    }
    operands.erase(operands.begin(), operands.begin() + done);
  }

  void narrowClosure(Builder &builder, Instruction &closure) {
    FunctionId target = closure.function();
    if (indexOf(target) >= originalArity.size() ||
        originalArity[target] <= maxArity)
      return;
    auto [entry, isNew] = chains.try_emplace({target, closure.operands.size()});
    if (isNew)
      entry->second = makeChain(target, closure.operands.size());
    closure.subject = indexOf(entry->second);
    closure.operands = {builder.block(0, std::move(closure.operands))};
  }

  /// Each link takes what has been collected, and some more arguments.
  FunctionId makeChain(FunctionId target, size_t captured) {
    std::string name = module.functions[target].name;
    size_t open = originalArity[target] - captured;
    size_t fullLinks = (open - 1) / maxArguments;
    FunctionId link =
        declareFunction(module, name, 1 + open - fullLinks * maxArguments);
    Builder last(module, link);
    Atoms reversed;
    for (size_t n = last.function().arity() - 1; n > 0; --n)
      reversed.push_back(last.param(n));
    Atom collected = last.param(0);
    for (size_t step = 0; step < fullLinks; ++step) {
      for (size_t n = maxArguments; n > 0; --n)
        reversed.push_back(last.field(collected, 0, n));
      collected = last.field(collected, 0, 0);
    }
    for (size_t n = captured; n > 0; --n)
      reversed.push_back(last.field(collected, 0, n - 1));
    last.ret(last.call(target, {reversed.rbegin(), reversed.rend()}));

    for (size_t step = 0; step < fullLinks; ++step) {
      FunctionId next =
          std::exchange(link, declareFunction(module, name, 1 + maxArguments));
      Builder builder(module, link);
      const std::vector<Var> &params = builder.function().params();
      builder.ret(builder.closure(
          next, {builder.block(0, {params.begin(), params.end()})}));
    }
    return link;
  }

  Module &module;
  Table<FunctionId, size_t> originalArity;
  std::map<std::pair<FunctionId, size_t>, FunctionId> chains;
};

} // namespace

void limitArity(Module &module) { ArityLimiter(module).run(); }

} // namespace subsume::code
