// Which variables of a function are still needed at each point. The sets are
// dense, since the optimiser has split every large function.
#pragma once

#include "ir/code/Code.h"

#include <llvm/ADT/BitVector.h>

namespace subsume::backend {

class Liveness {
public:
  Liveness(const code::Function &function,
           const std::vector<code::BlockId> &order);

  /// Makes `block` the one that `isLiveAt` speaks of.
  void enter(code::BlockId block);
  /// Whether instruction number `position`, or anything later, uses `var`.
  bool isLiveAt(code::Var var, size_t position) const {
    return position < endOfUse[var] || liveOut.test(code::indexOf(var));
  }

private:
  llvm::BitVector afterExit(code::BlockId block) const;

  const code::Function &function;
  code::Table<code::BlockId, llvm::BitVector> liveIn;
  llvm::BitVector liveOut;
  code::Table<code::Var, size_t> endOfUse;
};

} // namespace subsume::backend
