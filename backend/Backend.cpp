#include "backend/Backend.h"

#include "backend/Jit.h"
#include "backend/Linker.h"
#include "backend/ProgramEmitter.h"
#include "backend/Target.h"
#include "support/InternalError.h"

#include <llvm/IR/Verifier.h>

namespace subsume::backend {

namespace {

/// A module translated to LLVM's IR, and optimised.
class Translation {
public:
  Translation(const code::Module &source, const Options &options)
      : target(options.level), module("program", context) {
    context.setDiscardValueNames(true);
    target.adopt(module);
    ProgramEmitter(source, module).emit();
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

std::string compile(const code::Module &module, const Options &options) {
  return Translation(module, options).generate(Target::Output::Object);
}

} // namespace

int run(const code::Module &module, const Options &options,
        const std::vector<std::string> &arguments) {
  return runObject(compile(module, options), arguments);
}

void buildExecutable(const code::Module &module, const Options &options,
                     const std::string &path) {
  link(compile(module, options), path);
}

std::string emitLlvm(const code::Module &module, const Options &options) {
  return Translation(module, options).text();
}

std::string emitAssembly(const code::Module &module, const Options &options) {
  return Translation(module, options).generate(Target::Output::Assembly);
}

} // namespace subsume::backend
