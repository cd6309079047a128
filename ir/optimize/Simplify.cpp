// The simplifier: what to inline, and in which order. Copier.cpp does the work.
// A function with one call is inlined as it stands, by its caller. The others
// are simplified callees first, and inlined if they are small enough.
#include "ir/optimize/Copier.h"
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"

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

class BySize : public InliningPolicy {
public:
  BySize(const Module &module, const Summaries &summaries, Budget &budget,
         FunctionId host)
      : module(module), summaries(summaries), budget(budget),
        path{{host, true}}, planned(summaries[host].weight) {}

  bool enter(const CallSite &site) override {
    const Summary &callee = summaries[site.callee];
    if (callee.callsItself || path.size() > deepestInlining ||
        std::any_of(path.begin(), path.end(), [&](Activation each) {
          return each.function == site.callee;
        }))
      return false;
    size_t weightOfCall = 3 + module.functions[site.callee].arity() / 2;
    size_t growth = callee.weight - std::min(callee.weight, weightOfCall);
    if (growth > 0 && planned + growth > largestHost)
      return false;
    bool moves = site.wasDirect && path.back().moves && callee.hasOneCall();
    size_t limit = site.passesConstructor || callee.returnsConstructor
                       ? worthInliningIfInformed
                       : alwaysWorthInlining;
    // Even a body no larger than its call costs something, or a tower of them
    // could unfold to exponentially many.
    if (!moves && (callee.weight > limit || !budget.spend(growth + 1)))
      return false;
    planned += growth;
    path.push_back({site.callee, moves});
    return true;
  }

  void leave() override { path.pop_back(); }

private:
  struct Activation {
    FunctionId function;
    bool moves; ///< no other copy of its body will be left
  };

  const Module &module;
  const Summaries &summaries;
  Budget &budget;
  std::vector<Activation> path;
  size_t planned;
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
      BySize policy(module, summaries, budget, id);
      auto [body, madeProgress] = simplifiedCopy(module, id, policy);
      again = improveJoins(body) || madeProgress;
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

} // namespace subsume::code
