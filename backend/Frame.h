// Where a function's pointers are, at one point of its code.
//
// A collection moves objects, so before a call that may collect, each live
// pointer must be in a slot of the shadow stack, and afterwards its register is
// stale. A pointer is stored once, however many calls it outlives, and is
// loaded again only when it is used.
#pragma once

#include "backend/ProgramEmitter.h"

#include <map>

namespace subsume::backend {

/// A value that reaches a join from the end of a block.
using Incoming = std::pair<llvm::Value *, llvm::BasicBlock *>;
/// A phi in the builder's block, unless all the values are one.
llvm::Value *mergeValues(Builder &builder, llvm::ArrayRef<Incoming> incoming);

class Frame {
public:
  Frame() = default;
  Frame(llvm::Value *allocation, llvm::Value *base)
      : allocation(allocation), base(base) {}

  void define(code::Var var, llvm::Value *value) { pointers[var] = {value}; }
  llvm::Value *read(Builder &builder, code::Var var);
  void dropUnless(llvm::function_ref<bool(code::Var)> isLive);
  size_t registerCount() const;

  /// Prepares for a collection, and gives the new top of the shadow stack.
  llvm::Value *save(Builder &builder);
  /// This frame, at the end of `block`, meets `collected`, a saved copy of it
  /// at the end of `slowPath`. The builder is in the block where they meet.
  void rejoin(Builder &builder, llvm::BasicBlock *block, Frame collected,
              llvm::BasicBlock *slowPath);

  /// A frame at the end of a block that has no terminator yet.
  struct Edge;
  /// The frame where the edges meet, in the builder's block. They must all hold
  /// the same variables.
  static Frame merge(Builder &builder, std::vector<Edge> &edges);

  /// Null in a function that does not use the heap.
  llvm::Value *allocation = nullptr;
  /// What is left of the bytes that the last heap check promised.
  size_t freeBytes = 0;

private:
  static constexpr int noSlot = -1;
  struct Place {
    llvm::Value *value = nullptr; ///< null if only the slot is up to date
    int slot = noSlot;

    bool mayMove() const { return value && !llvm::isa<llvm::Constant>(value); }
  };

  llvm::Value *slotAddress(Builder &builder, size_t slot) const;

  llvm::Value *base = nullptr;
  std::map<code::Var, Place> pointers;
};

struct Frame::Edge {
  Frame frame;
  llvm::BasicBlock *block;
  std::vector<llvm::Value *> arguments;
};

} // namespace subsume::backend
