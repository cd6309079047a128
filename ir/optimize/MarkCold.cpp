// LLVM's optimiser takes many times as long as its plain code generator.
// In a large program it gets only as much code as the budget allows, starting
// with the recursive functions and what they call, smallest first.
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"

#include <algorithm>
#include <tuple>

namespace subsume::code {

void markCold(Module &module, Budget budget) {
  // An upper bound on how often each function runs.
  constexpr uint64_t often = 10'000;
  Table<FunctionId, uint64_t> runs(module.functions.size());
  runs[module.entry] = 1;
  CallGraph calls(module, CallGraph::Edges::Calls);
  std::vector<std::tuple<bool, size_t, FunctionId>> ranking;
  for (auto group = calls.components().rbegin();
       group != calls.components().rend(); ++group) {
    for (FunctionId id : *group) {
      if (calls.isRecursive(id))
        runs[id] = often;
      for (FunctionId callee : calls.callees(id))
        runs[callee] = std::min(often, runs[callee] + runs[id]);
      ranking.emplace_back(runs[id] < often, weightOf(module.functions[id]),
                           id);
    }
  }
  std::sort(ranking.begin(), ranking.end());
  // LLVM takes more than linear time in the size of a function. What runs
  // rarely is optimised only while that is quick.
  constexpr size_t costOfFunction = 20, weightThatCostsDouble = 500,
                   priceIfRare = 50;
  for (auto [isRare, weight, id] : ranking) {
    size_t cost =
        costOfFunction + weight + weight * weight / weightThatCostsDouble;
    module.functions[id].cold =
        !budget.spend(isRare ? cost * priceIfRare : cost);
  }
}

} // namespace subsume::code
