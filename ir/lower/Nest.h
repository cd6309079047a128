// Closure conversion, done as the code is written. The functions that are open
// lie one inside the other. When an inner one uses a variable of an outer one,
// each function between them gains a parameter for it.
#pragma once

#include "ir/lower/Output.h"

#include <deque>

namespace subsume::lowering {

/// An atom of the open function at this depth.
struct Local {
  uint32_t depth;
  Atom atom;
};

class Nest {
public:
  explicit Nest(code::Module &module) : module(module) {}

  /// Of the innermost open function.
  Builder &builder() { return frames.back().builder; }
  FunctionId function() const { return frames.back().function; }
  uint32_t depth() const { return frames.size() - 1; }
  Local here(Atom atom) const { return {depth(), atom}; }
  /// As the innermost function sees it.
  Atom reach(Local local);

  /// Starts a group of functions that capture the same variables, so that they
  /// can call each other. A lambda is a group of one.
  void openGroup() { groups.emplace_back(); }
  /// `function` is declared with its own parameters only.
  void open(FunctionId function);
  void close();
  /// What each closure of the group captures, as the innermost function sees
  /// it.
  Atoms closeGroup();

  /// Within the open function at `depth`, an Op::Call or Op::Closure of a
  /// function of its group, without the captured variables.
  Local useSibling(uint32_t depth, Op op, FunctionId sibling, Atoms arguments);

private:
  struct Frame {
    FunctionId function;
    Builder builder;
    /// From a position in the group's `captured` to the parameter for it.
    std::unordered_map<uint32_t, code::Var> params;
    /// The instructions that still lack the captured variables.
    std::vector<std::pair<BlockId, size_t>> siblingUses;
    /// Closures of siblings that the current inner function has asked for.
    std::unordered_map<FunctionId, Atom> siblingClosures;
  };
  struct Group {
    std::vector<Local> captured;
    std::unordered_map<uint64_t, uint32_t> positions;
    std::vector<Frame> closed;
  };

  code::Module &module;
  /// Frame n is of group n.
  std::deque<Frame> frames;
  std::deque<Group> groups;
};

} // namespace subsume::lowering
