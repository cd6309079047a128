#include "ir/optimize/Optimize.h"

#include "ir/code/Verifier.h"
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"
#include "support/InternalError.h"

namespace subsume::code {

namespace {

// For each level.
constexpr size_t freeGrowth = 3000, weightForLlvm = 20'000;

class Pipeline {
public:
  Pipeline(Module &module, const OptimizeOptions &options)
      : module(module), options(options) {}

  void run() {
    check("lowering");
    pass("remove-unused", removeUnused);
    pass("limit-arity", limitArity);
    renewBudget();
    repeat(options.level, [&] {
      simplifyAll();
      pass("propagate-globals", propagateGlobals);
      simplifyAll();
      copyingPass("raise-arity", raiseArity);
      copyingPass("specialize", specialize);
    });
    simplifyAll();

    pass("defunctionalize", defunctionalize);
    renewBudget();
    repeat(options.level, [&] {
      simplifyAll();
      copyingPass("specialize", specialize);
      simplifyAll();
      pass("unbox-results", unboxResults);
    });
    simplifyAll();

    pass("choose-representations", chooseRepresentations);
    simplifyAll();
    if (options.level > 0)
      pass("loop-through-constructors", loopThroughConstructors);
    pass("make-static-data", makeStaticData);
    pass("split-large", splitLarge);
    if (options.level > 0)
      markCold(module, Budget(weightForLlvm * options.level));
  }

private:
  template <typename Round> static void repeat(int count, Round round) {
    for (int n = 0; n < count; ++n)
      round();
  }

  /// Each half of the pipeline may double the program, and a small one more.
  void renewBudget() {
    budget = Budget(weightOf(module) + freeGrowth * options.level);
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
    if (options.level > 0)
      copyingPass("simplify", simplify);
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
};

} // namespace

void optimize(Module &module, const OptimizeOptions &options) {
  Pipeline(module, options).run();
}

} // namespace subsume::code
