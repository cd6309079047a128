// A piece is a run of consecutive blocks, so control only ever passes to a
// later piece, which it does by a tail call. A piece takes a frame and the
// number of the block to start at. The frame is a mutable block in the heap,
// with a slot for each variable that is used outside its own piece. So the code
// stays linear however many variables are live.
#include "ir/optimize/SplitFunction.h"

#include "ir/code/Builder.h"
#include "ir/code/Graph.h"
#include "ir/optimize/Inspect.h"

#include <map>
#include <unordered_map>
#include <utility>

namespace subsume::code {

namespace {

constexpr size_t pieceWeight = 1000;

/// Cuts long blocks into chains of short ones.
void cutBlocks(Function &function) {
  for (BlockId id : function.blocks.ids()) {
    Exit exit = std::move(function.blocks[id].exit);
    size_t weight = 0;
    for (Instruction &each :
         std::exchange(function.blocks[id].instructions, {})) {
      if (weight > pieceWeight) {
        BlockId next = function.blocks.add({});
        function.blocks[id].exit = {.kind = Exit::Kind::Jump, .target = next};
        id = next;
        weight = 0;
      }
      weight += weightOf(each);
      function.blocks[id].instructions.push_back(std::move(each));
    }
    function.blocks[id].exit = std::move(exit);
  }
}

class Splitter {
public:
  Splitter(Module &module, FunctionId id)
      : module(module), id(id), source(std::move(module.functions[id])) {
    cutBlocks(source);
    places.resize(source.blocks.size());
    homes.resize(source.vars.size());
  }

  void run() {
    std::vector<BlockId> order = shortArmsFirst(source);
    assignPieces(order);
    findCrossings(order);
    for (BlockId block : order)
      copyBlock(block);
    for (auto &[piece, arms] : entrances) {
      Builder builder(module, piece);
      builder.switchOn(builder.param(1), std::move(arms));
    }
    writeStub();
  }

private:
  struct Place {
    FunctionId piece{};
    BlockId block{};
    std::optional<int64_t> entrance;
  };
  struct Home {
    FunctionId piece{};
    Var var{}; ///< its name in that piece
    std::optional<uint32_t> slot;
  };

  void assignPieces(const std::vector<BlockId> &order) {
    FunctionId piece{};
    size_t weight = pieceWeight;
    for (BlockId blockId : order) {
      if (weight >= pieceWeight) {
        piece = declareFunction(module, source.name, 2);
        module.functions[piece].results = source.results;
        module.functions[piece].vars = {Rep::Pointer, Rep::Int};
        weight = 0;
      }
      Function &function = module.functions[piece];
      auto adopt = [&](Var var) {
        homes[var] = {piece, function.vars.add(source.vars[var])};
        return homes[var].var;
      };
      const BasicBlock &block = source.blocks[blockId];
      BasicBlock copy;
      for (Var param : block.params)
        copy.params.push_back(adopt(param));
      places[blockId] = {piece, function.blocks.add(std::move(copy))};
      weight += 1 + weightOf(block.exit);
      for (const Instruction &instruction : block.instructions) {
        weight += weightOf(instruction);
        for (uint32_t n = 0; n < instruction.resultCount; ++n)
          adopt(instruction.resultAt(n));
      }
    }
  }

  void findCrossings(const std::vector<BlockId> &order) {
    addEntrance(BlockId{});
    for (BlockId block : order) {
      FunctionId piece = places[block].piece;
      forEachOperand(source.blocks[block], [&](Atom atom) {
        if (atom.isVar() && homes[atom.var()].piece != piece)
          giveSlot(atom.var());
      });
      forEachSuccessor(source.blocks[block].exit, [&](BlockId next) {
        if (places[next].piece != piece)
          addEntrance(next);
      });
    }
  }

  void giveSlot(Var var) {
    if (!homes[var].slot)
      homes[var].slot = slotCount++;
  }

  /// A block that is entered from outside finds its arguments in the frame.
  void addEntrance(BlockId block) {
    Place &place = places[block];
    if (place.entrance)
      return;
    std::vector<Arm> &arms = entrances[place.piece];
    place.entrance = arms.size();
    Builder builder(module, place.piece);
    arms.push_back({Arm::Kind::Immediate, *place.entrance, builder.newBlock()});
    builder.enter(arms.back().target);
    Atoms arguments;
    for (Var param : source.blocks[block].params) {
      giveSlot(param);
      arguments.push_back(load(builder, param));
    }
    builder.jump(place.block, std::move(arguments));
  }

  Atom load(Builder &builder, Var var) {
    Var value =
        builder.emit({Op::Load, 0, *homes[var].slot, {builder.param(0)}});
    bool isReal = source.vars[var] == Rep::Real;
    builder.function().vars[value] = isReal ? Rep::Pointer : source.vars[var];
    return isReal ? builder.emit({.op = Op::UnboxNumber, .operands = {value}})
                  : value;
  }

  void store(Builder &builder, Atom frame, Var var, Atom value) {
    if (source.vars[var] == Rep::Real)
      value = builder.emit({.op = Op::BoxReal, .operands = {value}});
    builder.emit({Op::Store, 0, *homes[var].slot, {frame, value}});
  }

  void enterFromOutside(Builder &builder, Atom frame, BlockId target,
                        const Atoms &arguments) {
    for (size_t n = 0; n < arguments.size(); ++n)
      store(builder, frame, source.blocks[target].params[n], arguments[n]);
    Function &function = builder.function();
    Instruction call = {Op::Call,
                        indexOf(places[target].piece),
                        0,
                        {frame, Atom::integer(*places[target].entrance)},
                        Var(function.vars.size()),
                        static_cast<uint32_t>(source.results.size())};
    builder.append(std::move(call));
    Exit &exit = function.blocks[builder.currentBlock()].exit;
    exit = {Exit::Kind::Return};
    for (Rep rep : source.results)
      exit.operands.emplace_back(function.vars.add(rep));
  }

  /// The block of `piece` that stands for `target`. All the jumps from one
  /// piece to a block of another share their tail call.
  BlockId blockFor(FunctionId piece, BlockId target) {
    if (places[target].piece == piece)
      return places[target].block;
    auto [exit, isNew] = exits.try_emplace({piece, target});
    if (!isNew)
      return exit->second;
    Builder builder(module, piece);
    const std::vector<Var> &params = source.blocks[target].params;
    builder.enter(exit->second = builder.newBlock(params.size()));
    Atoms arguments;
    for (Var param : params) {
      arguments.push_back(builder.blockParam(exit->second, arguments.size()));
      builder.function().vars[arguments.back().var()] = source.vars[param];
    }
    enterFromOutside(builder, builder.param(0), target, arguments);
    return exit->second;
  }

  void copyBlock(BlockId blockId) {
    FunctionId piece = places[blockId].piece;
    Builder builder(module, piece);
    builder.enter(places[blockId].block);
    auto rename = [&](Atoms &operands) {
      for (Atom &atom : operands)
        if (atom.isVar())
          atom = homes[atom.var()].piece == piece ? homes[atom.var()].var
                                                  : load(builder, atom.var());
    };
    auto publish = [&](Var var) {
      if (homes[var].slot)
        store(builder, builder.param(0), var, homes[var].var);
    };
    BasicBlock &block = source.blocks[blockId];
    for (Var param : block.params)
      publish(param);
    for (Instruction &instruction : block.instructions) {
      rename(instruction.operands);
      Instruction copy = instruction;
      copy.result = homes[instruction.result].var;
      builder.append(std::move(copy));
      for (uint32_t n = 0; n < instruction.resultCount; ++n)
        publish(instruction.resultAt(n));
    }
    rename(block.exit.operands);
    copyExit(builder, piece, std::move(block.exit));
  }

  void copyExit(Builder &builder, FunctionId piece, Exit exit) {
    if (exit.kind == Exit::Kind::Jump)
      exit.target = blockFor(piece, exit.target);
    for (Arm &arm : exit.arms)
      arm.target = blockFor(piece, arm.target);
    builder.function().blocks[builder.currentBlock()].exit = std::move(exit);
  }

  void writeStub() {
    module.functions[id] = {.name = source.name, .results = source.results};
    Builder builder(module, id);
    builder.newBlock(source.arity());
    Atoms arguments;
    for (Var param : source.params()) {
      arguments.push_back(builder.param(arguments.size()));
      builder.function().vars[arguments.back().var()] = source.vars[param];
    }
    Var frame = builder.emit({Op::BlankBlock, 0, std::max(slotCount, 1U)});
    enterFromOutside(builder, frame, BlockId{}, arguments);
  }

  Module &module;
  FunctionId id;
  Function source;
  Table<BlockId, Place> places;
  Table<Var, Home> homes;
  std::unordered_map<FunctionId, std::vector<Arm>> entrances;
  std::map<std::pair<FunctionId, BlockId>, BlockId> exits;
  uint32_t slotCount = 0;
};

} // namespace

void splitFunction(Module &module, FunctionId id) {
  Splitter(module, id).run();
}

} // namespace subsume::code
