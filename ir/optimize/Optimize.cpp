#include "ir/optimize/Optimize.h"

#include "ir/code/Verifier.h"
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"
#include "support/InternalError.h"
#include "support/PairTable.h"

#include <algorithm>

namespace subsume::code {

namespace {

// For each level.
constexpr size_t freeGrowth = 3000, weightForLlvm = 10'000;
/// Whatever the level, a program above the first weight gets one round of each
/// kind, and one above the second none.
constexpr size_t largeProgram = 50'000, hugeProgram = 400'000;

/// Tells, nearly always, whether a pass has changed anything.
uint64_t fingerprint(const Module &module) {
  uint64_t hash = weightOf(module);
  for (const Function &function : module.functions)
    forEachInstruction(function, [&](const Instruction &each) {
      hash = mixHash(hash, uint64_t{each.subject} << 8 |
                               static_cast<uint8_t>(each.op));
    });
  return hash;
}

class Pipeline {
public:
  Pipeline(Module &module, const OptimizeOptions &options)
      : module(module), options(options) {}

  void run() {
    check("lowering");
    pass("remove-unused", removeUnused);
    pass("limit-arity", limitArity);
    renewBudget();
    repeat([&] {
      simplifyAll();
      pass("propagate-globals", propagateGlobals);
      simplifyAll();
      copyingPass("raise-arity", raiseArity);
      copyingPass("specialize", specialize);
    });
    simplifyAll();

    pass("defunctionalize", defunctionalize);
    renewBudget();
    repeat([&] {
      simplifyAll();
      copyingPass("specialize", specialize);
      simplifyAll();
      pass("unbox-results", unboxResults);
      pass("flatten-fields", flattenFields);
    });
    simplifyAll();

    pass("choose-representations", chooseRepresentations);
    simplifyAll();
    if (options.level > 0)
      pass("loop-through-constructors", loopThroughConstructors);
    if (options.level > 1)
      copyingPass("unroll-recursion", unrollRecursion);
    if (options.level > 0)
      pass("merge-prints", mergePrints);
    pass("make-static-data", makeStaticData);
    pass("split-large", splitLarge);
    if (options.level > 0)
      markCold(module, Budget(weightForLlvm * options.level));
  }

private:
  template <typename Round> void repeat(Round round) {
    size_t weight = weightOf(module);
    int most = weight > hugeProgram    ? 0
               : weight > largeProgram ? 1
                                       : options.level;
    for (int n = 0; n < std::min(most, options.level); ++n)
      round();
  }

  /// For each half of the pipeline. More code than LLVM will optimise gains
  /// little.
  void renewBudget() {
    budget = Budget(std::min(weightOf(module), weightForLlvm) +
                    freeGrowth * options.level);
  }

  void pass(const char *name, void (*transform)(Module &)) {
    transform(module);
    check(name);
  }

  void copyingPass(const char *name, void (*transform)(Module &, Budget &)) {
    transform(module, budget);
    check(name);
  }

  void simplifyAll() {
    if (options.level == 0)
      return;
    uint64_t before = fingerprint(module);
    if (before == settled)
      return;
    copyingPass("simplify", simplify);
    if (fingerprint(module) == before)
      settled = before;
  }

  void check(const char *after) const {
    try {
      if (options.verify)
        verify(module);
    } catch (const InternalError &error) {
      internalError(std::string("bad IR after ") + after + ", " + error.what());
    }
  }

  Module &module;
  const OptimizeOptions &options;
  Budget budget{0};
  /// Of the last program in which the simplifier found nothing to do.
  uint64_t settled = 0;
};

} // namespace

void optimize(Module &module, const OptimizeOptions &options) {
  Pipeline(module, options).run();
}

} // namespace subsume::code
