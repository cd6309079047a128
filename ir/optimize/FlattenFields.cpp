// Stores a small value inside the block that holds it. It applies to a field
// that, throughout its flow class, is always given a fresh value of one
// constructor, and whose readers only look inside that. So `Some (x, y)` and
// `Fun (\x. ..)` are one object each. A reader packs the value up again, and
// simplifying removes that.
#include "ir/optimize/Flow.h"
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"
#include "ir/optimize/Usage.h"

#include <utility>

namespace subsume::code {

namespace {

constexpr size_t widestInner = 4, widestOuter = 12;

/// For the blocks of one class and tag, the constructor to dissolve in each
/// field.
using Plan = std::vector<std::optional<Constructor>>;

class Flattener {
public:
  explicit Flattener(Module &module) : module(module), flow(module) {}

  void run() {
    for (FunctionId id : module.functions.ids())
      planFromWriters(id);
    Usage usage(module);
    for (FunctionId id : module.functions.ids())
      forEachInstruction(module.functions[id], [&](const Instruction &each) {
        if (Plan *plan = planFor(id, each); plan && each.op == Op::Field &&
                                            each.index < plan->size() &&
                                            usage.isKept(id, each.result))
          (*plan)[each.index].reset();
      });
    // A block that is dissolved must keep its own layout until the next round.
    std::vector<Plan *> inner;
    for (FunctionId id : module.functions.ids())
      findInner(id, inner);
    for (Plan *plan : inner)
      plan->clear();
    for (FunctionId id : module.functions.ids())
      rewrite(id);
  }

private:
  Plan *planFor(FunctionId id, const Instruction &each) {
    if (each.op != Op::Block && each.op != Op::Field)
      return nullptr;
    Atom block = each.op == Op::Block ? Atom(each.result) : each.operands[0];
    auto found = plans.find({flow.ofAtom(id, block), each.subject});
    return found == plans.end() ? nullptr : &found->second;
  }

  void planFromWriters(FunctionId id) {
    const Function &function = module.functions[id];
    Definitions definitions(function);
    forEachInstruction(function, [&](const Instruction &each) {
      if (each.op != Op::Block)
        return;
      Plan here;
      size_t width = each.operands.size();
      for (size_t n = 0; n < each.operands.size() && width <= widestOuter;
           ++n) {
        auto made = Constructor::of(function, definitions.of(each.operands[n]));
        // Whether a Real is unboxed is for its own class to decide.
        if (made && (made->realParts != 0 || made->width == 0 ||
                     made->width > widestInner))
          made.reset();
        width += made ? made->width - 1 : 0;
        here.push_back(made);
      }
      Plan &plan =
          plans.try_emplace({flow.ofVar(id, each.result), each.subject}, here)
              .first->second;
      if (width > widestOuter || plan.size() != here.size())
        plan.clear();
      for (size_t n = 0; n < plan.size(); ++n)
        if (plan[n] != here[n])
          plan[n].reset();
    });
  }

  void findInner(FunctionId id, std::vector<Plan *> &inner) {
    Definitions definitions(module.functions[id]);
    forEachInstruction(module.functions[id], [&](const Instruction &each) {
      Plan *plan = each.op == Op::Block ? planFor(id, each) : nullptr;
      for (size_t n = 0; plan && n < plan->size(); ++n)
        if ((*plan)[n])
          if (Plan *other = planFor(id, *definitions.of(each.operands[n])))
            inner.push_back(other);
    });
  }

  void rewrite(FunctionId id) {
    Function &function = module.functions[id];
    Definitions definitions(function);
    forEachInstruction(function, [&](Instruction &each) {
      Plan *plan = each.op == Op::Block ? planFor(id, each) : nullptr;
      for (size_t n = plan ? plan->size() : 0; n-- > 0;)
        if ((*plan)[n]) {
          const Atoms &parts = definitions.of(each.operands[n])->operands;
          each.operands.insert(each.operands.erase(each.operands.begin() + n),
                               parts.begin(), parts.end());
        }
    });
    for (BasicBlock &block : function.blocks)
      for (Instruction &each : std::exchange(block.instructions, {})) {
        Plan *plan = each.op == Op::Field ? planFor(id, each) : nullptr;
        if (plan && each.index < plan->size())
          rewriteRead(function, block, each, *plan);
        block.instructions.push_back(std::move(each));
      }
  }

  static void rewriteRead(Function &function, BasicBlock &block,
                          Instruction &read, const Plan &plan) {
    const std::optional<Constructor> &inner = plan[read.index];
    for (size_t n = read.index; n-- > 0;)
      read.index += plan[n] ? plan[n]->width - 1 : 0;
    if (!inner)
      return;
    std::vector<Var> parts;
    Instruction whole = inner->rebuild(function, read.result, parts);
    for (Var part : parts)
      block.instructions.push_back(
          {Op::Field, read.subject, read.index++, read.operands, part});
    read = std::move(whole);
  }

  Module &module;
  Flow flow;
  std::map<std::pair<FlowClass, uint32_t>, Plan> plans;
};

} // namespace

void flattenFields(Module &module) { Flattener(module).run(); }

} // namespace subsume::code
