// Printing a value is mostly printing punctuation. A run of constant texts and
// numbers becomes one text, which leaves LLVM far fewer calls to compile. A run
// goes on past whatever may be delayed, and cannot run out of memory.
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"

#include <unordered_map>
#include <utility>

namespace subsume::code {

namespace {

/// So that copying the texts cannot make the program much larger.
constexpr size_t longestPart = 64;

class Merger {
public:
  explicit Merger(Module &module) : module(module) {}

  void merge(BasicBlock &block, const Table<Var, uint32_t> &uses) {
    std::vector<Instruction> &list = block.instructions;
    std::optional<size_t> first;
    std::string run;
    auto endRun = [&] {
      if (first) {
        list[*first].op = Op::PrintString;
        list[*first].operands = {staticFor(std::exchange(run, {}))};
      }
      first.reset();
    };
    for (Instruction &each : std::exchange(list, {})) {
      if (std::optional<std::string> text = textOf(each)) {
        run += *text;
        if (first && uses[each.result] == 0)
          continue;
        if (first)
          each = {Op::Copy, 0, 0, {Atom()}, each.result};
        else
          first = list.size();
      } else if (!mayDelay(each.op) || mayCollect(each.op)) {
        endRun();
      }
      list.push_back(std::move(each));
    }
    endRun();
  }

private:
  std::optional<std::string> textOf(const Instruction &print) const {
    if (print.op == Op::PrintInt && print.operands[0].isInt())
      return std::to_string(print.operands[0].bits);
    if (print.op != Op::PrintString || !print.operands[0].isStatic())
      return std::nullopt;
    const std::string &text = module.statics[print.operands[0].staticId()].text;
    return text.size() <= longestPart ? std::optional(text) : std::nullopt;
  }

  StaticId staticFor(std::string text) {
    auto [entry, isNew] = texts.try_emplace(std::move(text));
    if (isNew)
      entry->second = module.addString(entry->first);
    return entry->second;
  }

  Module &module;
  std::unordered_map<std::string, StaticId> texts;
};

} // namespace

void mergePrints(Module &module) {
  Merger merger(module);
  for (Function &function : module.functions) {
    Table<Var, uint32_t> uses = countUses(function);
    for (BasicBlock &block : function.blocks)
      merger.merge(block, uses);
  }
}

} // namespace subsume::code
