// The passes of the optimiser. Each has a file of its own, which explains it.
// None duplicates work, or drops or reorders an operation that can fail, and
// each keeps a cycle of tail calls free of other calls.
#pragma once

#include "ir/code/Code.h"

namespace subsume::code {

/// How much code the passes that copy may still add, in units of weightOf.
class Budget {
public:
  explicit Budget(size_t amount) : left(amount) {}
  bool spend(size_t amount) {
    if (amount > left)
      return false;
    left -= amount;
    return true;
  }

private:
  size_t left;
};

/// After limitArity, no function or join has more parameters than this.
constexpr size_t maxArity = 24;
/// Nor has an application more arguments than this.
constexpr size_t maxArguments = 6;
/// After splitLarge, no Block has more fields than this. Only blocks that are
/// so small can hold unboxed Reals.
constexpr size_t maxBlockWidth = 32;

// The back end depends on these, in this order.
void limitArity(Module &module);
void removeUnused(Module &module);
void defunctionalize(Module &module);
void chooseRepresentations(Module &module);
void makeStaticData(Module &module);
void splitLarge(Module &module);

// These only make the code better.
void simplify(Module &module, Budget &budget);
void propagateGlobals(Module &module);
void specialize(Module &module, Budget &budget);
/// Before defunctionalize.
void raiseArity(Module &module, Budget &budget);
/// After defunctionalize.
void unboxResults(Module &module);
void flattenFields(Module &module);
/// After chooseRepresentations.
void loopThroughConstructors(Module &module);
void unrollRecursion(Module &module, Budget &budget);
void mergePrints(Module &module);
/// Last of all. LLVM is to optimise functions of this total weight at most.
void markCold(Module &module, Budget budget);

// Parts of simplify, on one function.
/// Gives whether anything changed.
bool improveJoins(Function &function);
void removeDeadCode(Function &function);

} // namespace subsume::code
