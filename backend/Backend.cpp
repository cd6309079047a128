#include "backend/Backend.h"

#include "backend/Jit.h"
#include "backend/Linker.h"
#include "backend/ProgramEmitter.h"
#include "backend/Target.h"
#include "support/InternalError.h"

#include <llvm/IR/Verifier.h>
#include <llvm/Transforms/Utils/Cloning.h>

namespace subsume::backend {

namespace {

/// Moves the cold functions to a module of their own.
std::unique_ptr<llvm::Module> extractCold(llvm::Module &module) {
  auto isCold = [](const llvm::GlobalValue *value) {
    const auto *function = llvm::dyn_cast<llvm::Function>(value);
    return function && function->hasOptNone();
  };
  if (llvm::none_of(module,
                    [&](llvm::Function &each) { return isCold(&each); }))
    return nullptr;
  llvm::ValueToValueMapTy copies;
  std::unique_ptr<llvm::Module> cold =
      llvm::CloneModule(module, copies, isCold);
  for (llvm::GlobalValue &original : module.global_values()) {
    auto *copy = llvm::cast<llvm::GlobalValue>(copies[&original]);
    if (isCold(&original))
      llvm::cast<llvm::Function>(original).deleteBody();
    else if (copy->use_empty())
      continue;
    // The JIT may put the two far apart.
    for (llvm::GlobalValue *each : {&original, copy}) {
      each->setLinkage(llvm::GlobalValue::ExternalLinkage);
      each->setDSOLocal(!each->isDeclaration());
    }
  }
  return cold;
}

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
  }

  /// Only a module of its own gets cold code the fast register allocator.
  std::vector<std::string> objects() {
    std::vector<std::string> objects;
    if (std::unique_ptr<llvm::Module> cold = extractCold(module))
      objects.push_back(Target(0).generate(*cold, Target::Output::Object));
    target.optimize(module);
    objects.push_back(target.generate(module, Target::Output::Object));
    return objects;
  }

  std::string assembly() {
    target.optimize(module);
    return target.generate(module, Target::Output::Assembly);
  }

  std::string text() {
    target.optimize(module);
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

} // namespace

int run(const code::Module &module, const Options &options,
        const std::vector<std::string> &arguments) {
  std::vector<std::string> objects = Translation(module, options).objects();
  return runObjects(objects, arguments);
}

void buildExecutable(const code::Module &module, const Options &options,
                     const std::string &path) {
  link(Translation(module, options).objects(), path);
}

std::string emitLlvm(const code::Module &module, const Options &options) {
  return Translation(module, options).text();
}

std::string emitAssembly(const code::Module &module, const Options &options) {
  return Translation(module, options).assembly();
}

} // namespace subsume::backend
