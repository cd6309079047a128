#include "ir/optimize/Rewriter.h"

#include "ir/optimize/Fold.h"
#include "ir/optimize/Inspect.h"
#include "support/PairTable.h"

#include <algorithm>
#include <utility>

namespace subsume::code {

/// Searching wider records for each of their labels would be quadratic.
constexpr size_t widestSearched = 64;

Rewriter::Rewriter(const Module &module, const Function &original)
    : module(module),
      output{.name = original.name, .results = original.results} {
  output.blocks.reserve(original.blocks.size());
  output.blocks.add({});
  armFacts.add({});
  for (Var param : original.params())
    output.blocks.front().params.push_back(newVar(original.vars[param]));
}

size_t Rewriter::HashComputation::operator()(const Computation &key) const {
  uint64_t hash = mixHash(static_cast<uint64_t>(key.op), key.first.bits);
  return mixHash(mixHash(hash, key.second.bits),
                 uint64_t{key.subject} << 32 | key.index);
}

Var Rewriter::newVar(Rep rep) {
  known.add({});
  return output.vars.add(rep);
}

BlockId Rewriter::newBlock(BlockId dominator) {
  BlockId block = output.blocks.add({});
  armFacts.add({});
  dominators.attach(block, dominator);
  return block;
}

Atoms Rewriter::join(std::vector<Edge> edges) {
  current = edges.front().block;
  Atoms values = edges.front().values;
  if (edges.size() == 1) {
    if (auto learnt = std::exchange(armFacts[current], std::nullopt))
      known[learnt->first].fact = learnt->second;
    return values;
  }
  for (const Edge &edge : edges)
    current = dominators.commonAncestor(current, edge.block);
  current = newBlock(current);
  for (const Edge &edge : edges)
    output.blocks[edge.block].exit = {.kind = Exit::Kind::Jump,
                                      .target = current};
  for (size_t n = 0; n < values.size(); ++n) {
    if (std::all_of(edges.begin(), edges.end(), [&](const Edge &edge) {
          return edge.values[n] == values[n];
        }))
      continue;
    Rep rep = output.repOf(values[n]);
    for (const Edge &edge : edges) {
      output.blocks[edge.block].exit.operands.push_back(edge.values[n]);
      if (output.repOf(edge.values[n]) != rep)
        rep = Rep::Any;
    }
    values[n] = output.blocks[current].params.emplace_back(newVar(rep));
  }
  return values;
}

void Rewriter::emitReturn(Atoms results) {
  output.blocks[current].exit = {Exit::Kind::Return, std::move(results)};
}

const Rewriter::Fact *Rewriter::factAbout(Atom atom) const {
  if (!atom.isVar())
    return nullptr;
  const std::optional<Fact> &fact = known[atom.var()].fact;
  return fact && dominators.dominates(fact->from, current) ? &*fact : nullptr;
}

Atom Rewriter::refine(Atom atom) const {
  const Fact *fact = factAbout(atom);
  return fact && fact->kind == Arm::Kind::Immediate ? Atom::integer(fact->key)
                                                    : atom;
}

const Instruction *Rewriter::definitionOf(Atom atom) const {
  if (!atom.isVar() || !known[atom.var()].position)
    return nullptr;
  const Knowledge &knowledge = known[atom.var()];
  return &output.blocks[knowledge.block].instructions[*knowledge.position];
}

std::vector<std::pair<BlockId, Rewriter::Edge>>
Rewriter::emitSwitch(Atom scrutinee, const Exit &exit) {
  auto only = [&](const Arm *arm) {
    std::vector<std::pair<BlockId, Edge>> taken;
    if (arm)
      taken.emplace_back(arm->target, leave({}));
    return taken;
  };
  if (exit.arms.size() == 1)
    return only(exit.arms.data());
  if (scrutinee.isInt())
    return only(armFor(exit, Arm::Kind::Immediate, scrutinee.bits));
  if (const Instruction *made = definitionOf(scrutinee);
      made && made->op == Op::Block)
    return only(armFor(exit, Arm::Kind::Block, made->subject));
  if (const Fact *fact = factAbout(scrutinee))
    return only(armFor(exit, fact->kind, fact->key));

  std::vector<std::pair<BlockId, Edge>> taken;
  Exit copy = {Exit::Kind::Switch, {scrutinee}, {}, exit.arms};
  for (Arm &arm : copy.arms) {
    taken.emplace_back(arm.target, Edge{newBlock(current), {}});
    arm.target = taken.back().second.block;
    if (scrutinee.isVar() && arm.kind != Arm::Kind::Default)
      armFacts[arm.target] = {scrutinee.var(), {arm.target, arm.kind, arm.key}};
  }
  output.blocks[current].exit = std::move(copy);
  return taken;
}

Var Rewriter::append(Instruction instruction, Rep rep) {
  std::vector<Instruction> &list = output.blocks[current].instructions;
  Var result = instruction.result = newVar(rep);
  known[result] = {current, list.size()};
  list.push_back(std::move(instruction));
  return result;
}

Atoms Rewriter::emitCall(FunctionId callee, Atoms arguments) {
  const std::vector<Rep> &reps = module.functions[callee].results;
  Atoms results = {append({Op::Call,
                           indexOf(callee),
                           0,
                           std::move(arguments),
                           {},
                           static_cast<uint32_t>(reps.size())},
                          reps[0])};
  while (results.size() < reps.size())
    results.emplace_back(newVar(reps[results.size()]));
  return results;
}

/// A part of a value whose making is in sight.
std::optional<Atom> Rewriter::project(const Instruction &projection,
                                      const Instruction &whole) {
  const Atoms &parts = whole.operands;
  if (projection.op == Op::Field && whole.op == Op::Block &&
      projection.index < parts.size())
    return parts[projection.index];
  if (projection.op == Op::Select && whole.op == Op::Record &&
      parts.size() <= widestSearched) {
    const std::vector<LabelId> &labels = module.shapes[ShapeId(whole.subject)];
    for (size_t n = 0; n < labels.size(); ++n)
      if (labels[n] == LabelId(projection.subject))
        return parts[n];
  }
  if ((projection.op == Op::UnboxNumber && whole.op == Op::BoxReal) ||
      ((projection.op == Op::Force || projection.op == Op::Peek) &&
       whole.op == Op::Ready))
    return parts[0];
  if (projection.op == Op::IsInt && infoOf(whole.op).result == Rep::Pointer)
    return Atom::integer(0);
  return std::nullopt;
}

Var Rewriter::share(Instruction instruction, Rep rep) {
  // Twins fail alike, so only the first one's site matters.
  bool hasSite = infoOf(instruction.op).subject == Subject::Site;
  const Atoms &operands = instruction.operands;
  auto [entry, isNew] = computed.try_emplace(
      {instruction.op, hasSite ? 0 : instruction.subject, instruction.index,
       operands.front(), operands.back()});
  if (isNew || !dominators.dominates(known[entry->second].block, current) ||
      (output.vars[entry->second] == Rep::Real) != (rep == Rep::Real))
    entry->second = append(std::move(instruction), rep);
  return entry->second;
}

std::optional<Atom> Rewriter::emit(Instruction instruction, Rep rep) {
  size_t count = instruction.operands.size();
  if (count == 0)
    return append(std::move(instruction), rep);
  Atom first = instruction.operands[0];
  if (instruction.op == Op::UnboxNumber && output.repOf(first) == Rep::Int)
    instruction.op = Op::IntToReal;
  if (instruction.op == Op::IsInt && output.repOf(first) == Rep::Int)
    return Atom::integer(1);
  std::optional<Atom> result = fold(module, instruction);
  if (const Instruction *whole = definitionOf(first); whole && !result)
    result = project(instruction, *whole);
  if (result)
    return (output.repOf(*result) == Rep::Real) == (rep == Rep::Real)
               ? result
               : std::nullopt;
  if (mayShare(instruction.op) && count <= 2)
    return share(std::move(instruction), rep);
  return append(std::move(instruction), rep);
}

} // namespace subsume::code
