#include "ir/optimize/Flow.h"

namespace subsume::code {

Flow::Flow(const Module &module) : module(module) {
  uint32_t count = module.globals.size();
  for (const Function &function : module.functions) {
    firstOf.add(count);
    count += function.vars.size();
    firstResultOf.add(count);
    count += function.results.size();
  }
  while (nodes.size() < count)
    fresh();

  for (FunctionId id : module.functions.ids()) {
    for (const BasicBlock &block : module.functions[id].blocks) {
      for (const Instruction &instruction : block.instructions) {
        connectOperands(id, instruction);
        for (uint32_t n = 0; n < instruction.resultCount; ++n)
          if (std::optional<FlowClass> from = source(id, instruction, n))
            unify(*from, ofVar(id, instruction.resultAt(n)));
      }
      connectOperands(id, block.exit);
    }
  }
}

template <typename Code>
void Flow::connectOperands(FunctionId function, const Code &code) {
  for (size_t n = 0; n < code.operands.size(); ++n)
    if (code.operands[n].isVar())
      if (std::optional<FlowClass> to = destination(function, code, n))
        unify(*to, ofVar(function, code.operands[n].var()));
}

FlowClass Flow::fresh() { return nodes.add({FlowClass(nodes.size())}); }

FlowClass Flow::find(FlowClass node) {
  while (nodes[node].parent != node)
    node = nodes[node].parent = nodes[nodes[node].parent].parent;
  return node;
}

void Flow::unify(FlowClass a, FlowClass b) {
  auto partCount = [&](FlowClass node) {
    return nodes[node].parts ? nodes[node].parts->size() : 0;
  };
  std::vector<std::pair<FlowClass, FlowClass>> work;
  while (true) {
    a = find(a);
    b = find(b);
    if (a != b) {
      if (partCount(a) < partCount(b))
        std::swap(a, b);
      nodes[b].parent = a;
      if (std::unique_ptr<Parts> moved = std::move(nodes[b].parts))
        for (auto [key, node] : *moved)
          if (auto [entry, isNew] = nodes[a].parts->emplace(key, node); !isNew)
            work.emplace_back(entry->second, node);
    }
    if (work.empty())
      return;
    std::tie(a, b) = work.back();
    work.pop_back();
  }
}

FlowClass Flow::part(FlowClass whole, Access access, uint32_t key,
                     uint32_t index) {
  whole = find(whole);
  if (!nodes[whole].parts)
    nodes[whole].parts = std::make_unique<Parts>();
  auto [entry, isNew] = nodes[whole].parts->try_emplace(
      uint64_t{key} << 32 | index << 3 | static_cast<uint32_t>(access));
  if (isNew)
    entry->second = fresh();
  return find(entry->second);
}

FlowClass Flow::ofAtom(FunctionId function, Atom atom) {
  return atom.isVar() ? ofVar(function, atom.var()) : fresh();
}

FlowClass Flow::ofPending(FlowClass thunk) {
  return part(thunk, Access::Pending);
}

/// A function is curried here: each closure takes one argument, and gives the
/// next closure or the result.
FlowClass Flow::ofClosure(FunctionId function, size_t captured) {
  if (auto known = closures.find({function, captured}); known != closures.end())
    return find(known->second);
  const std::vector<Var> &params = module.functions[function].params();
  if (captured == params.size())
    return ofResult(function, 0);
  FlowClass closure = closures[{function, captured}] = fresh();
  unify(ofVar(function, params[captured]), part(closure, Access::Parameter));
  FlowClass next = ofClosure(function, captured + 1);
  unify(next, part(closure, Access::Result));
  return find(closure);
}

FlowClass Flow::afterArguments(FlowClass closure, size_t count) {
  for (size_t n = 0; n < count; ++n)
    closure = part(closure, Access::Result);
  return closure;
}

std::optional<FlowClass> Flow::destination(FunctionId function,
                                           const Instruction &instruction,
                                           size_t n) {
  auto first = [&] { return ofAtom(function, instruction.operands[0]); };
  FlowClass result = ofVar(function, instruction.result);
  switch (instruction.op) {
  case Op::Block:
  case Op::MutableBlock:
    return part(result, Access::Field, instruction.subject, n);
  case Op::Record:
    return part(result, Access::Label,
                indexOf(module.shapes[ShapeId(instruction.subject)][n]));
  case Op::Store:
    if (n == 0)
      return std::nullopt;
    return part(first(), Access::Field, instruction.subject, instruction.index);
  case Op::SetGlobal:
    return ofGlobal(instruction.global());
  case Op::Call:
  case Op::Closure:
  case Op::EscapeCall:
    return ofVar(instruction.function(),
                 module.functions[instruction.function()].params()[n]);
  case Op::Apply:
    if (n == 0)
      return std::nullopt;
    return part(afterArguments(first(), n - 1), Access::Parameter);
  case Op::Delay:
    return ofPending(result);
  case Op::Ready:
    return afterArguments(ofPending(result), 1);
  case Op::Copy:
  case Op::Peek:
    return result;
  default:
    return std::nullopt;
  }
}

std::optional<FlowClass> Flow::destination(FunctionId function,
                                           const Exit &exit, size_t n) {
  if (exit.kind == Exit::Kind::Return)
    return ofResult(function, n);
  if (exit.kind == Exit::Kind::Jump)
    return ofVar(function,
                 module.functions[function].blocks[exit.target].params[n]);
  return std::nullopt;
}

std::optional<FlowClass>
Flow::source(FunctionId function, const Instruction &instruction, uint32_t n) {
  auto first = [&] { return ofAtom(function, instruction.operands[0]); };
  switch (instruction.op) {
  case Op::Field:
  case Op::Load:
    return part(first(), Access::Field, instruction.subject, instruction.index);
  case Op::Select:
    return part(first(), Access::Label, instruction.subject);
  case Op::GetGlobal:
    return ofGlobal(instruction.global());
  case Op::Call:
    return ofResult(instruction.function(), n);
  case Op::Closure:
    return ofClosure(instruction.function(), instruction.operands.size());
  case Op::Apply:
    return afterArguments(first(), instruction.operands.size() - 1);
  case Op::Force:
  case Op::Peek:
    return afterArguments(ofPending(first()), 1);
  default:
    return std::nullopt;
  }
}

} // namespace subsume::code
