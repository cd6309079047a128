// Call-pattern specialisation, after Peyton Jones. Where an argument is a fresh
// tuple, record, constructor, Real or closure, and the callee looks inside it,
// the call goes to a copy of the callee that takes the parts instead. The copy
// packs them up again, and simplifying it removes that. So `map f` gets a loop
// of its own for each `f`, and a loop's tuple of state stays in registers.
#include "ir/optimize/Copier.h"
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"
#include "ir/optimize/Usage.h"

#include <algorithm>
#include <map>

namespace subsume::code {

namespace {

constexpr size_t heaviestCopied = 1000;
constexpr size_t mostParams = 14;
/// Copies can ask for more copies, of which only the first few tend to matter.
constexpr uint32_t mostDescendants = 12;

/// For each argument, how it was made, if the copy is to know that.
using Pattern = std::vector<std::optional<Constructor>>;

/// Specialising on a list or a tree that is written out would only unroll the
/// walk over it. Tuples, whose tag is 0, do not count as nodes.
bool isTree(const Definitions &definitions, Atom value) {
  auto isNode = [&](Atom atom) {
    const Instruction *made = definitions.of(atom);
    return made && made->op == Op::Block && made->subject != 0;
  };
  if (!isNode(value))
    return false;
  const Atoms &parts = definitions.of(value)->operands;
  return std::any_of(parts.begin(), parts.end(), isNode);
}

class Specializer {
public:
  Specializer(Module &module, Budget &budget)
      : module(module), budget(budget), usage(module) {
    for (const Function &function : module.functions)
      weights.add(weightOf(function));
  }

  void run() {
    // Copies are made from the originals, before those are rewritten.
    for (FunctionId id : weights.ids())
      originals.add(weights[id] <= heaviestCopied ? module.functions[id]
                                                  : Function());
    for (FunctionId id : weights.ids())
      redirectCalls(id, nullptr);
    for (FunctionId id : module.functions.ids()) {
      if (indexOf(id) < weights.size())
        continue;
      Budget descendants(mostDescendants);
      size_t next = module.functions.size();
      redirectCalls(id, &descendants);
      for (; next < module.functions.size(); ++next)
        redirectCalls(FunctionId(next), &descendants);
    }
  }

private:
  Pattern patternOf(const Function &caller, const Definitions &definitions,
                    const Instruction &call) const {
    FunctionId callee = call.function();
    Pattern pattern(call.operands.size());
    size_t params = pattern.size();
    for (size_t n = 0; n < pattern.size(); ++n) {
      Var param = originals[callee].params()[n];
      auto made = Constructor::of(caller, definitions.of(call.operands[n]));
      if (!made || isTree(definitions, call.operands[n]) ||
          !usage.isInspected(callee, param) ||
          params + made->width > mostParams + 1)
        continue;
      // Rebuilding a value that is kept costs an allocation each time.
      if (usage.isKept(callee, param) && made->width != 0)
        continue;
      pattern[n] = made;
      params += made->width - 1;
    }
    return pattern;
  }

  void redirectCalls(FunctionId id, Budget *descendants) {
    // Adding a function moves the others, but not their instructions.
    Definitions definitions(module.functions[id]);
    std::vector<Instruction *> calls;
    forEachInstruction(module.functions[id], [&](Instruction &each) {
      if (each.op == Op::Call && weights[each.function()] <= heaviestCopied)
        calls.push_back(&each);
    });
    for (Instruction *call : calls) {
      Pattern pattern = patternOf(module.functions[id], definitions, *call);
      if (pattern == Pattern(pattern.size()))
        continue;
      std::optional<FunctionId> copy =
          copyFor(call->function(), pattern, descendants);
      if (!copy)
        continue;
      Atoms arguments;
      for (size_t n = 0; n < pattern.size(); ++n) {
        Atoms parts = pattern[n] ? definitions.of(call->operands[n])->operands
                                 : Atoms{call->operands[n]};
        arguments.insert(arguments.end(), parts.begin(), parts.end());
      }
      call->subject = indexOf(*copy);
      call->operands = std::move(arguments);
    }
  }

  std::optional<FunctionId> copyFor(FunctionId callee, const Pattern &pattern,
                                    Budget *descendants) {
    if (auto known = copies.find({callee, pattern}); known != copies.end())
      return known->second;
    if ((descendants && !descendants->spend(1)) ||
        !budget.spend(weights[callee]))
      return std::nullopt;
    Function copy = originals[callee];
    BasicBlock &entry = copy.blocks.front();
    std::vector<Var> params;
    for (size_t n = 0; n < pattern.size(); ++n) {
      if (pattern[n])
        entry.instructions.insert(
            entry.instructions.begin(),
            pattern[n]->rebuild(copy, entry.params[n], params));
      else
        params.push_back(entry.params[n]);
    }
    entry.params = std::move(params);
    FunctionId id = module.functions.add(std::move(copy));
    InliningPolicy never;
    module.functions[id] = simplifiedCopy(module, id, never).function;
    return copies[{callee, pattern}] = id;
  }

  Module &module;
  Budget &budget;
  Usage usage;
  Table<FunctionId, size_t> weights;
  Table<FunctionId, Function> originals;
  std::map<std::pair<FunctionId, Pattern>, FunctionId> copies;
};

} // namespace

void specialize(Module &module, Budget &budget) {
  Specializer(module, budget).run();
}

} // namespace subsume::code
