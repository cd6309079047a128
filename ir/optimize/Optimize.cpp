#include "ir/optimize/Optimize.h"

#include "ir/code/Verifier.h"
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"
#include "support/InternalError.h"

namespace subsume::code {

void optimize(Module &module, const OptimizeOptions &options) {
  auto run = [&](const char *name, auto pass, auto &&...arguments) {
    pass(module, arguments...);
    try {
      if (options.verify)
        verify(module);
    } catch (const InternalError &error) {
      internalError(std::string("bad IR after ") + name + ", " + error.what());
    }
  };
  run("lowering", [](Module &) {});
  run("remove-unused", removeUnused);
  run("limit-arity", limitArity);
  run("defunctionalize", defunctionalize);
  run("choose-representations", chooseRepresentations);
  run("make-static-data", makeStaticData);
  run("split-large", splitLarge);
  run("mark-cold", markCold, Budget(40'000));
}

} // namespace subsume::code
