#include "backend/Backend.h"

#include "backend/Jit.h"
#include "backend/Linker.h"
#include "backend/ProgramEmitter.h"
#include "backend/Target.h"
#include "support/InternalError.h"

#include <llvm/IR/Verifier.h>

#include <atomic>
#include <future>
#include <thread>

namespace subsume::backend {

namespace {

/// One unit in LLVM's IR, optimised.
class Translation {
public:
  Translation(const Plan &plan, size_t unit, const Options &options)
      : target(unit == 0 ? options.level : 0), module("program", context) {
    context.setDiscardValueNames(true);
    target.adopt(module);
    ProgramEmitter(plan, unit, module).emit();
    std::string problems;
    llvm::raw_string_ostream stream(problems);
    if (options.verify && llvm::verifyModule(module, &stream))
      internalError("LLVM rejects the generated code: " + problems);
    target.optimize(module);
  }

  std::string generate(Target::Output output) {
    return target.generate(module, output);
  }

  std::string text() const {
    std::string text;
    llvm::raw_string_ostream stream(text);
    module.print(stream, nullptr);
    return text;
  }

private:
  Target target;
  llvm::LLVMContext context;
  llvm::Module module;
};

std::vector<std::string> compile(const code::Module &module,
                                 const Options &options) {
  Plan plan(module, options.level == 0 ? Division::AllFunctions
                                       : Division::ColdFunctions);
  std::vector<std::string> objects(plan.units.size());
  auto compileUnit = [&](size_t unit) {
    objects[unit] =
        Translation(plan, unit, options).generate(Target::Output::Object);
  };
  std::atomic<size_t> next = 1;
  auto compileRest = [&] {
    for (size_t unit = next++; unit < objects.size(); unit = next++)
      compileUnit(unit);
  };
  // The threads share one heap, so more than a few only wait for its lock.
  constexpr size_t mostThreads = 4;
  size_t threads = std::min<size_t>(
      {mostThreads, std::thread::hardware_concurrency(), objects.size() - 1});
  std::vector<std::future<void>> helpers;
  while (helpers.size() + 1 < threads)
    helpers.push_back(std::async(compileRest));
  // LLVM's optimiser recurses, so its unit stays on the deep stack.
  compileUnit(0);
  compileRest();
  for (std::future<void> &helper : helpers)
    helper.get();
  return objects;
}

} // namespace

const char *whyAbsent() { return nullptr; }

int run(const code::Module &module, const Options &options,
        const std::vector<std::string> &arguments) {
  return runObjects(compile(module, options), arguments);
}

void buildExecutable(const code::Module &module, const Options &options,
                     const std::string &path) {
  link(compile(module, options), path);
}

std::string emitLlvm(const code::Module &module, const Options &options) {
  return Translation(Plan(module, Division::None), 0, options).text();
}

std::string emitAssembly(const code::Module &module, const Options &options) {
  return Translation(Plan(module, Division::None), 0, options)
      .generate(Target::Output::Assembly);
}

} // namespace subsume::backend
