#include "ir/lower/Nest.h"

namespace subsume::lowering {

Atom Nest::reach(Local local) {
  if (!local.atom.isVar() || local.depth == depth())
    return local.atom;
  invariant(local.depth < depth(), "a variable is used out of its scope");
  Group &group = groups[depth()];
  uint64_t key = uint64_t{local.depth} << 32 | indexOf(local.atom.var());
  auto [position, isNew] =
      group.positions.try_emplace(key, group.captured.size());
  if (isNew)
    group.captured.push_back(local);
  auto [param, isNewHere] = frames.back().params.try_emplace(position->second);
  if (isNewHere)
    param->second = builder().function().vars.add(code::Rep::Any);
  return param->second;
}

void Nest::open(FunctionId function) {
  frames.push_back({function, Builder(module, function)});
}

void Nest::close() {
  groups.back().closed.push_back(std::move(frames.back()));
  frames.pop_back();
}

Atoms Nest::closeGroup() {
  Group group = std::move(groups.back());
  groups.pop_back();
  for (Frame &frame : group.closed) {
    code::Function &function = module.functions[frame.function];
    std::vector<code::Var> added;
    for (uint32_t n = 0; n < group.captured.size(); ++n)
      added.push_back(frame.params.contains(n)
                          ? frame.params[n]
                          : function.vars.add(code::Rep::Any));
    std::vector<code::Var> &params = function.blocks.front().params;
    params.insert(params.begin(), added.begin(), added.end());
    for (auto [block, index] : frame.siblingUses) {
      Atoms &operands = function.blocks[block].instructions[index].operands;
      operands.insert(operands.begin(), added.begin(), added.end());
    }
  }
  if (!frames.empty())
    frames.back().siblingClosures = {};
  Atoms captured;
  for (Local local : group.captured)
    captured.push_back(reach(local));
  return captured;
}

Local Nest::useSibling(uint32_t depth, Op op, FunctionId sibling,
                       Atoms arguments) {
  Frame &frame = frames[depth];
  bool isForInner = depth < this->depth();
  if (isForInner && frame.siblingClosures.contains(sibling))
    return {depth, frame.siblingClosures[sibling]};
  BlockId block = frame.builder.currentBlock();
  frame.siblingUses.emplace_back(
      block, frame.builder.function().blocks[block].instructions.size());
  Atom result =
      frame.builder.emit({op, indexOf(sibling), 0, std::move(arguments)});
  if (isForInner)
    frame.siblingClosures[sibling] = result;
  return {depth, result};
}

} // namespace subsume::lowering
