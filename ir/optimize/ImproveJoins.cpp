// Three rewrites of join points, which together give case-of-case without
// copying any code:
//  - a jump to a block that only jumps or returns does that itself;
//  - a jump with a known constructor, to a block that only switches on it, goes
//    straight to the arm;
//  - a parameter that always gets a fresh value of one constructor is replaced
//    by its parts.
#include "ir/code/Graph.h"
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"

#include <algorithm>

namespace subsume::code {

namespace {

constexpr size_t mostArms = 32;

size_t positionOf(const std::vector<Var> &params, Atom atom) {
  return std::find_if(params.begin(), params.end(),
                      [&](Var param) { return Atom(param) == atom; }) -
         params.begin();
}

using Jumps = Table<BlockId, std::vector<BlockId>>;

Jumps jumpsInto(const Function &function, const std::vector<BlockId> &order) {
  Jumps jumps(function.blocks.size());
  for (BlockId id : order)
    if (const Exit &exit = function.blocks[id].exit;
        exit.kind == Exit::Kind::Jump)
      jumps[exit.target].push_back(id);
  return jumps;
}

bool skipEmptyBlocks(Function &function) {
  std::vector<BlockId> order = blockOrder(function);
  Table<Var, uint32_t> uses = countUses(function);
  Table<BlockId, bool> isSkippable(function.blocks.size());
  bool changed = false;
  for (auto id = order.rbegin(); id != order.rend(); ++id) {
    BasicBlock &block = function.blocks[*id];
    const Atoms &operands = block.exit.operands;
    isSkippable[*id] =
        block.instructions.empty() && block.exit.kind != Exit::Kind::Switch &&
        std::all_of(block.params.begin(), block.params.end(), [&](Var param) {
          return uses[param] ==
                 std::count(operands.begin(), operands.end(), Atom(param));
        });
    if (block.exit.kind != Exit::Kind::Jump || !isSkippable[block.exit.target])
      continue;
    const BasicBlock &next = function.blocks[block.exit.target];
    Exit exit = next.exit;
    for (Atom &operand : exit.operands)
      if (size_t n = positionOf(next.params, operand); n < next.params.size())
        operand = operands[n];
    block.exit = std::move(exit);
    changed = true;
  }
  return changed;
}

/// Once jumps bypass a join, its parameters no longer dominate its arms. So
/// each arm gets parameters of its own, and all uses must lie within some arm.
class Threader {
public:
  explicit Threader(Function &function)
      : function(function), order(blockOrder(function)),
        jumps(jumpsInto(function, order)), dominators(function, order),
        definitions(function), joinOf(function.vars.size()),
        isThreaded(function.blocks.size()), isArm(function.blocks.size()) {}

  bool run() {
    for (BlockId id : order)
      consider(id);
    forEachUseOfParam([&](Atom &, BlockId join, BlockId below) {
      if (!isArm[below])
        isThreaded[join] = false;
    });
    std::vector<BlockId> joins;
    std::copy_if(order.begin(), order.end(), std::back_inserter(joins),
                 [&](BlockId id) { return isThreaded[id]; });
    for (BlockId join : joins)
      for (const Arm &arm : function.blocks[join].exit.arms)
        for (Var param : function.blocks[join].params)
          function.blocks[arm.target].params.push_back(
              function.vars.add(function.vars[param]));
    forEachUseOfParam([&](Atom &use, BlockId join, BlockId arm) {
      use = function.blocks[arm]
                .params[positionOf(function.blocks[join].params, use)];
    });
    for (BlockId join : joins)
      bypass(join);
    return !joins.empty();
  }

private:
  /// The arm that a jump to a switching join will take, if that is known.
  const Arm *armTaken(BlockId from) const {
    const Exit &jump = function.blocks[from].exit;
    const BasicBlock &join = function.blocks[jump.target];
    size_t n = positionOf(join.params, join.exit.operands[0]);
    if (n == join.params.size())
      return nullptr;
    if (jump.operands[n].isInt())
      return armFor(join.exit, Arm::Kind::Immediate, jump.operands[n].bits);
    const Instruction *made = definitions.of(jump.operands[n]);
    return made && made->op == Op::Block
               ? armFor(join.exit, Arm::Kind::Block, made->subject)
               : nullptr;
  }

  void consider(BlockId id) {
    const BasicBlock &block = function.blocks[id];
    for (const Arm &arm : block.exit.arms)
      isArm[arm.target] = true;
    isThreaded[id] = block.instructions.empty() &&
                     block.exit.kind == Exit::Kind::Switch &&
                     block.exit.arms.size() <= mostArms &&
                     std::any_of(jumps[id].begin(), jumps[id].end(),
                                 [&](BlockId from) { return armTaken(from); });
    for (Var param : block.params)
      joinOf[param] = id;
  }

  /// Gives the join, and its child in the dominator tree that holds the use.
  template <typename Visit> void forEachUseOfParam(Visit visit) {
    for (BlockId id : order)
      forEachOperand(function.blocks[id], [&](Atom &atom) {
        std::optional<BlockId> join =
            atom.isVar() ? joinOf[atom.var()] : std::nullopt;
        if (join && *join != id && isThreaded[*join])
          visit(atom, *join,
                dominators.ancestorAt(id, dominators.depth(*join) + 1));
      });
  }

  void bypass(BlockId join) {
    for (BlockId from : jumps[join])
      if (const Arm *arm = armTaken(from))
        function.blocks[from].exit.target = arm->target;
    Atoms params(function.blocks[join].params.begin(),
                 function.blocks[join].params.end());
    for (size_t n = 0; n < function.blocks[join].exit.arms.size(); ++n) {
      BlockId arm = function.blocks[join].exit.arms[n].target;
      BlockId landing =
          function.blocks.add({.exit = {Exit::Kind::Jump, params, arm}});
      function.blocks[join].exit.arms[n].target = landing;
    }
  }

  Function &function;
  std::vector<BlockId> order;
  Jumps jumps;
  Dominators dominators;
  Definitions definitions;
  Table<Var, std::optional<BlockId>> joinOf;
  Table<BlockId, bool> isThreaded, isArm;
};

bool unpackParams(Function &function) {
  std::vector<BlockId> order = blockOrder(function);
  Jumps jumps = jumpsInto(function, order);
  Definitions definitions(function);
  std::vector<std::pair<BlockId, Instruction>> rebuilt;
  for (BlockId id : order) {
    std::vector<Var> &params = function.blocks[id].params;
    for (size_t n = jumps[id].empty() ? 0 : params.size(); n-- > 0;) {
      auto madeBy = [&](BlockId from) {
        return definitions.of(function.blocks[from].exit.operands[n]);
      };
      std::optional<Constructor> common =
          Constructor::of(function, madeBy(jumps[id][0]));
      if (!common || params.size() + common->width > maxArity ||
          !std::all_of(jumps[id].begin(), jumps[id].end(), [&](BlockId from) {
            return Constructor::of(function, madeBy(from)) == common;
          }))
        continue;
      for (BlockId from : jumps[id]) {
        const Atoms &parts = madeBy(from)->operands;
        Atoms &arguments = function.blocks[from].exit.operands;
        arguments.insert(arguments.end(), parts.begin(), parts.end());
        arguments.erase(arguments.begin() + n);
      }
      rebuilt.emplace_back(id, common->rebuild(function, params[n], params));
      params.erase(params.begin() + n);
    }
  }
  for (auto &[id, instruction] : rebuilt) {
    std::vector<Instruction> &list = function.blocks[id].instructions;
    list.insert(list.begin(), std::move(instruction));
  }
  return !rebuilt.empty();
}

} // namespace

bool improveJoins(Function &function) {
  if (function.blocks.size() == 1)
    return false;
  bool changed = skipEmptyBlocks(function);
  changed |= Threader(function).run();
  changed |= unpackParams(function);
  if (changed)
    clearUnreachable(function);
  return changed;
}

} // namespace subsume::code
