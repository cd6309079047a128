// Writes a new function body in the order of its blocks, and uses what is known
// at each point: how a variable was made, which arm a switch on it has taken,
// and which operations have been done already.
#pragma once

#include "ir/code/Code.h"
#include "ir/code/Graph.h"

#include <memory_resource>
#include <optional>
#include <unordered_map>

namespace subsume::code {

class Rewriter {
public:
  /// Starts an empty body with the signature of `original`.
  Rewriter(const Module &module, const Function &original);
  Function finish() { return std::move(output); }
  const Function &function() const { return output; }

  /// Control has come to the end of `block`, which has no exit yet.
  struct Edge {
    BlockId block;
    Atoms values;
  };
  Edge leave(Atoms values) const { return {current, std::move(values)}; }
  /// Goes on where the edges meet, and gives their values there. One edge needs
  /// no new block, and a value that all edges share needs no parameter.
  Atoms join(std::vector<Edge> edges);
  void emitReturn(Atoms results);
  /// Gives, for each arm that may be taken, its target and its edge.
  std::vector<std::pair<BlockId, Edge>> emitSwitch(Atom scrutinee,
                                                   const Exit &exit);

  /// Folds the operation, or shares an earlier one, or appends it. Gives
  /// nothing if it is absurd, so that the code from here on cannot run.
  std::optional<Atom> emit(Instruction instruction, Rep rep);
  Atoms emitCall(FunctionId callee, Atoms arguments);

  /// The constant that a switch has found the atom to be, or else the atom.
  Atom refine(Atom atom) const;
  /// Good until the next instruction is appended.
  const Instruction *definitionOf(Atom atom) const;

private:
  struct Fact {
    BlockId from;
    Arm::Kind kind;
    int64_t key;
  };
  struct Knowledge {
    BlockId block{};
    std::optional<uint32_t> position; ///< of the defining instruction
    std::optional<Fact> fact;
  };
  struct Computation {
    Op op;
    uint32_t subject, index;
    Atom first, second;
    bool operator==(const Computation &) const = default;
  };
  struct HashComputation {
    size_t operator()(const Computation &computation) const;
  };

  Var newVar(Rep rep);
  BlockId newBlock(BlockId dominator);
  Var append(Instruction instruction, Rep rep);
  const Fact *factAbout(Atom atom) const;
  std::optional<Atom> project(const Instruction &projection,
                              const Instruction &whole);
  Var share(Instruction instruction, Rep rep);

  const Module &module;
  Function output;
  Dominators dominators;
  BlockId current{};
  Table<Var, Knowledge> known;
  /// What will be known in each arm that has not been entered yet.
  Table<BlockId, std::optional<std::pair<Var, Fact>>> armFacts;
  /// Freeing the entries one by one would scatter the heap for later passes.
  std::pmr::monotonic_buffer_resource arena;
  std::pmr::unordered_map<Computation, Var, HashComputation> computed{&arena};
};

} // namespace subsume::code
