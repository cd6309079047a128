#include "backend/Conventions.h"

#include "ir/code/CallGraph.h"

namespace subsume::backend {

using namespace code;

Table<FunctionId, Convention> chooseConventions(const Module &module) {
  Table<FunctionId, Convention> conventions(module.functions.size());
  CallGraph calls(module, CallGraph::Edges::Calls);
  for (const std::vector<FunctionId> &component : calls.components()) {
    bool any = false;
    for (FunctionId id : component) {
      forEachInstruction(module.functions[id], [&](const Instruction &each) {
        any = any || mayCollect(each.op);
      });
      for (FunctionId callee : calls.callees(id))
        any = any || conventions[callee].usesHeap;
    }
    for (FunctionId id : component)
      conventions[id].usesHeap = any;
  }

  CallGraph tailCalls(module, CallGraph::Edges::TailCalls);
  uint32_t cycle = 0;
  for (const std::vector<FunctionId> &component : tailCalls.components()) {
    if (component.size() == 1)
      continue;
    ++cycle;
    for (FunctionId id : component)
      conventions[id].tailCycle = cycle;
  }
  for (FunctionId id : module.functions.ids())
    conventions[id].isPlain =
        module.functions[id].cold && conventions[id].tailCycle == 0;
  return conventions;
}

} // namespace subsume::backend
