// Drops the blocks and the functions that the entry does not reach.
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"

namespace subsume::code {

void removeUnused(Module &module) {
  Table<FunctionId, bool> reached(module.functions.size());
  std::vector<FunctionId> work = {module.entry};
  reached[module.entry] = true;
  auto forEachMention = [](Function &function, auto visit) {
    forEachInstruction(function, [&](Instruction &instruction) {
      if (infoOf(instruction.op).subject == Subject::Function)
        visit(instruction);
    });
  };
  while (!work.empty()) {
    Function &function = module.functions[work.back()];
    work.pop_back();
    clearUnreachable(function);
    forEachMention(function, [&](const Instruction &mention) {
      if (!reached[mention.function()])
        work.push_back(mention.function());
      reached[mention.function()] = true;
    });
  }

  Table<FunctionId, Function> kept;
  Table<FunctionId, FunctionId> renamed(module.functions.size());
  for (FunctionId id : module.functions.ids())
    if (reached[id])
      renamed[id] = kept.add(std::move(module.functions[id]));
  for (Function &function : kept)
    forEachMention(function, [&](Instruction &mention) {
      mention.subject = indexOf(renamed[mention.function()]);
    });
  module.functions = std::move(kept);
  module.entry = renamed[module.entry];
}

} // namespace subsume::code
