// Inlines a small recursive function once at each call that recurs. Half of the
// calls in a walk over a tree reach a leaf, and would save registers and roots
// only to return at once.
#include "ir/optimize/Copier.h"
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"

#include <algorithm>

namespace subsume::code {

namespace {

constexpr size_t heaviestUnrolled = 80, mostGrowth = 240;

class OneLevel : public InliningPolicy {
public:
  explicit OneLevel(FunctionId self) : self(self) {}

  bool enter(const CallSite &site) override {
    if (isInside || site.isTail || site.callee != self)
      return false;
    return isInside = true;
  }
  void leave() override { isInside = false; }

private:
  FunctionId self;
  bool isInside = false;
};

} // namespace

void unrollRecursion(Module &module, Budget &budget) {
  CallGraph calls(module, CallGraph::Edges::Calls);
  CallGraph tailCalls(module, CallGraph::Edges::TailCalls);
  for (FunctionId id : module.functions.ids()) {
    auto selfCalls = [&](const CallGraph &graph) {
      return std::count(graph.callees(id).begin(), graph.callees(id).end(), id);
    };
    size_t weight = weightOf(module.functions[id]);
    size_t growth = weight * (selfCalls(calls) - selfCalls(tailCalls));
    if (growth == 0 || weight > heaviestUnrolled || growth > mostGrowth ||
        !budget.spend(growth))
      continue;
    OneLevel policy(id);
    module.functions[id] = simplifiedCopy(module, id, policy).function;
  }
}

} // namespace subsume::code
