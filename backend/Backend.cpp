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

bool isCold(const llvm::GlobalValue &value) {
  const auto *function = llvm::dyn_cast<llvm::Function>(&value);
  return function && function->hasOptNone();
}

/// Moves all but the cold functions to a new module. This side is the one to
/// copy, since the optimiser's budget bounds its code.
std::unique_ptr<llvm::Module> extractHot(llvm::Module &module) {
  llvm::ValueToValueMapTy copies;
  std::unique_ptr<llvm::Module> hot =
      llvm::CloneModule(module, copies, [](const llvm::GlobalValue *each) {
        return !isCold(*each);
      });
  for (llvm::GlobalVariable &variable : module.globals())
    variable.setInitializer(nullptr);
  for (llvm::Function &function : module)
    if (!isCold(function))
      function.deleteBody();
  for (llvm::GlobalValue &original : module.global_values()) {
    auto *copy = llvm::cast<llvm::GlobalValue>(copies[&original]);
    if (original.use_empty() && !isCold(original))
      copy = nullptr;
    // The JIT may put the two modules far apart.
    for (llvm::GlobalValue *each : {&original, copy})
      if (each) {
        each->setLinkage(llvm::GlobalValue::ExternalLinkage);
        each->setDSOLocal(!each->isDeclaration());
      }
  }
  return hot;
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
    std::unique_ptr<llvm::Module> extracted;
    if (llvm::any_of(module, isCold)) {
      extracted = extractHot(module);
      objects.push_back(Target(0).generate(module, Target::Output::Object));
    }
    llvm::Module &hot = extracted ? *extracted : module;
    target.optimize(hot);
    objects.push_back(target.generate(hot, Target::Output::Object));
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
