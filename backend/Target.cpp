#include "backend/Target.h"

#include "backend/Backend.h"
#include "support/InternalError.h"

#include <llvm/IR/LegacyPassManager.h>
#include <llvm/IR/Module.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Passes/PassBuilder.h>
#include <llvm/Passes/StandardInstrumentations.h>
#include <llvm/Support/TargetSelect.h>
#include <llvm/Target/TargetMachine.h>
#include <llvm/TargetParser/Host.h>

#include <mutex>

namespace subsume::backend {

namespace {

/// Our own optimiser has done most of what LLVM's standard pipeline spends its
/// time on. What is left is to inline loops, and to tidy checks and tags.
constexpr const char *shortPipeline =
    "ipsccp,deadargelim,"
    "cgscc(inline,function-attrs,function("
    "simplifycfg,early-cse,instcombine<no-verify-fixpoint>,"
    "jump-threading,correlated-propagation,simplifycfg,"
    "loop-mssa(loop-rotate,licm),gvn,instcombine<no-verify-fixpoint>,"
    "adce,simplifycfg)),"
    "globaldce";

/// LLVM 21 replaced the triple's text by the triple in its interfaces.
auto hostTriple() {
#if LLVM_VERSION_MAJOR >= 21
  return llvm::Triple(llvm::sys::getProcessTriple());
#else
  return llvm::sys::getProcessTriple();
#endif
}

} // namespace

Target::Target(int level) : level(level) {
  static std::once_flag registered;
  std::call_once(registered, [] {
    // LLVM would abort where `malloc` fails.
    llvm::install_bad_alloc_error_handler([](void *, const char *, bool) {
      if (std::new_handler handler = std::get_new_handler())
        handler();
      throw std::bad_alloc();
    });
    llvm::InitializeNativeTarget();
    llvm::InitializeNativeTargetAsmPrinter();
  });
  std::string problem;
  const llvm::Target *target =
      llvm::TargetRegistry::lookupTarget(hostTriple(), problem);
  if (!target)
    throw EnvironmentError("LLVM cannot compile for this machine: " + problem);
  // The architecture's baseline, so that an executable can be copied elsewhere.
  machine.reset(
      target->createTargetMachine(hostTriple(), "", "", llvm::TargetOptions(),
                                  llvm::Reloc::PIC_, llvm::CodeModel::Small,
                                  llvm::CodeGenOpt::getLevel(level).value_or(
                                      llvm::CodeGenOptLevel::Default)));
}

Target::~Target() = default;

void Target::adopt(llvm::Module &module) const {
  module.setTargetTriple(hostTriple());
  module.setDataLayout(machine->createDataLayout());
}

void Target::optimize(llvm::Module &module) const {
  if (level == 0)
    return;
  // `emit` has all functions in one module, and the cold ones are to stay so.
  llvm::PassInstrumentationCallbacks callbacks;
  llvm::OptNoneInstrumentation skipsCold(/*DebugLogging=*/false);
  skipsCold.registerCallbacks(callbacks);
  llvm::LoopAnalysisManager loops;
  llvm::FunctionAnalysisManager functions;
  llvm::CGSCCAnalysisManager components;
  llvm::ModuleAnalysisManager modules;
  // There are no arrays, so there is nothing to vectorise.
  llvm::PipelineTuningOptions tuning;
  tuning.LoopVectorization = tuning.LoopInterleaving = false;
  tuning.SLPVectorization = false;
  llvm::PassBuilder builder(machine.get(), tuning, std::nullopt, &callbacks);
  builder.registerModuleAnalyses(modules);
  builder.registerCGSCCAnalyses(components);
  builder.registerFunctionAnalyses(functions);
  builder.registerLoopAnalyses(loops);
  builder.crossRegisterProxies(loops, functions, components, modules);
  llvm::ModulePassManager passes;
  if (level >= 3)
    passes = builder.buildPerModuleDefaultPipeline(llvm::OptimizationLevel::O3);
  else if (llvm::Error error = builder.parsePassPipeline(passes, shortPipeline))
    internalError(llvm::toString(std::move(error)));
  passes.run(module, modules);
}

std::string Target::generate(llvm::Module &module, Output output) const {
  llvm::SmallString<0> bytes;
  llvm::raw_svector_ostream stream(bytes);
  llvm::legacy::PassManager passes;
  bool failed = machine->addPassesToEmitFile(
      passes, stream, nullptr,
      output == Output::Object ? llvm::CodeGenFileType::ObjectFile
                               : llvm::CodeGenFileType::AssemblyFile);
  invariant(!failed, "LLVM cannot write this kind of file");
  passes.run(module);
  return std::string(bytes);
}

} // namespace subsume::backend
