// Tail recursion modulo a constructor. Where a function returns its own result
// inside a fresh block, the block is made first, with a hole, and a copy of the
// function fills the hole in a loop. What followed the call then runs before
// it, so all of that must be safe to speculate.
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"

#include <algorithm>
#include <map>

namespace subsume::code {

namespace {

constexpr size_t heaviestCopied = 2000;

/// Positions in a block: a recursive call, and the Block that holds its result.
struct Hole {
  size_t call, holder;
  uint32_t field;
};

std::optional<Hole> findHole(FunctionId self, const BasicBlock &block) {
  const std::vector<Instruction> &list = block.instructions;
  auto call =
      std::find_if(list.rbegin(), list.rend(), [](const Instruction &each) {
        return !maySpeculate(each.op);
      });
  if (block.exit.kind != Exit::Kind::Return || call == list.rend() ||
      call->op != Op::Call || call->function() != self ||
      block.exit.operands[0] == Atom(call->result))
    return std::nullopt;

  // The result, and then each block around it, may only go into another block.
  std::optional<Hole> hole;
  std::vector<Atom> unfinished = {call->result};
  size_t position = list.rend() - call - 1;
  for (size_t n = position + 1; n < list.size(); ++n) {
    const Atoms &operands = list[n].operands;
    for (uint32_t field = 0; field < operands.size(); ++field) {
      if (std::find(unfinished.begin(), unfinished.end(), operands[field]) ==
          unfinished.end())
        continue;
      bool isResult = operands[field] == unfinished.front();
      if (list[n].op != Op::Block || (isResult && hole))
        return std::nullopt;
      if (isResult)
        hole = {position, n, field};
      unfinished.emplace_back(list[n].result);
    }
  }
  return hole;
}

/// Takes the call out, leaves the hole open, and gives the call of `filler`
/// that closes it.
Instruction openHole(BasicBlock &block, const Hole &hole, FunctionId filler) {
  Instruction &holder = block.instructions[hole.holder];
  holder.op = Op::MutableBlock;
  holder.operands[hole.field] = Atom();
  Instruction call = std::move(block.instructions[hole.call]);
  call.subject = indexOf(filler);
  call.operands.emplace_back(holder.result);
  block.instructions.erase(block.instructions.begin() + hole.call);
  return call;
}

/// One filler serves one field, so take the field with the most holes.
std::optional<uint32_t> chooseField(FunctionId id, const Function &function) {
  std::map<uint32_t, size_t> counts;
  for (const BasicBlock &block : function.blocks)
    if (std::optional<Hole> hole = findHole(id, block))
      ++counts[hole->field];
  auto best =
      std::max_element(counts.rbegin(), counts.rend(),
                       [](auto a, auto b) { return a.second < b.second; });
  return best == counts.rend() ? std::nullopt : std::optional(best->first);
}

void transform(Module &module, FunctionId id, uint32_t field) {
  FunctionId fillerId = module.functions.add(module.functions[id]);
  Function &filler = module.functions[fillerId];
  filler.name += ".fill";
  Var destination =
      filler.blocks.front().params.emplace_back(filler.vars.add(Rep::Pointer));
  for (BasicBlock &block : filler.blocks) {
    if (block.exit.kind != Exit::Kind::Return)
      continue;
    if (block.endsInTailCall() && block.instructions.back().function() == id) {
      block.instructions.back().subject = indexOf(fillerId);
      block.instructions.back().operands.emplace_back(destination);
      continue;
    }
    std::optional<Instruction> next;
    if (std::optional<Hole> hole = findHole(id, block);
        hole && hole->field == field)
      next = openHole(block, *hole, fillerId);
    block.instructions.push_back({Op::Store,
                                  0,
                                  field,
                                  {destination, block.exit.operands[0]},
                                  filler.vars.add(Rep::Int)});
    block.exit.operands = {next ? Atom(next->result) : Atom()};
    if (next)
      block.instructions.push_back(std::move(*next));
  }
  for (BasicBlock &block : module.functions[id].blocks)
    if (std::optional<Hole> hole = findHole(id, block);
        hole && hole->field == field)
      block.instructions.push_back(openHole(block, *hole, fillerId));
}

} // namespace

void loopThroughConstructors(Module &module) {
  CallGraph tailCalls(module, CallGraph::Edges::TailCalls);
  for (FunctionId id : module.functions.ids()) {
    const Function &function = module.functions[id];
    // The filler's calls to other functions are no longer tail calls.
    if (function.results.size() != 1 || function.results[0] == Rep::Real ||
        tailCalls.isMutuallyRecursive(id) ||
        weightOf(function) > heaviestCopied)
      continue;
    if (std::optional<uint32_t> field = chooseField(id, function))
      transform(module, id, *field);
  }
}

} // namespace subsume::code
