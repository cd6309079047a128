// Links the same object code that `build` writes, in memory with ORC, against
// the runtime that is part of the compiler.
#include "backend/Jit.h"

#include "backend/Backend.h"
#include "backend/RuntimeFunctions.h"

#include <llvm/ExecutionEngine/Orc/LLJIT.h>
#include <llvm/ExecutionEngine/Orc/TargetProcess/TargetExecutionUtils.h>
#if __has_include(<llvm/ExecutionEngine/Orc/AbsoluteSymbols.h>)
#include <llvm/ExecutionEngine/Orc/AbsoluteSymbols.h>
#endif

namespace subsume::backend {

namespace {

void require(llvm::Error error) {
  if (error)
    throw EnvironmentError("cannot load the compiled program: " +
                           llvm::toString(std::move(error)));
}

template <typename T> T require(llvm::Expected<T> expected) {
  require(expected.takeError());
  return std::move(*expected);
}

} // namespace

int runObjects(const std::vector<std::string> &objects,
               const std::vector<std::string> &arguments) {
  namespace orc = llvm::orc;
  std::unique_ptr<orc::LLJIT> jit =
      require(orc::LLJITBuilder()
                  .setPlatformSetUp(orc::setUpInactivePlatform)
                  .create());
  orc::SymbolMap symbols;
  for (const RuntimeFunction &function : runtimeFunctions())
    symbols[jit->mangleAndIntern(function.name)] = {
        orc::ExecutorAddr(function.address), llvm::JITSymbolFlags::Exported};
  require(jit->getMainJITDylib().define(orc::absoluteSymbols(symbols)));
  for (const std::string &object : objects)
    require(jit->addObjectFile(llvm::MemoryBuffer::getMemBufferCopy(object)));
  auto *main = require(jit->lookup("main")).toPtr<int (*)(int, char **)>();
  return orc::runAsMain(main, arguments, llvm::StringRef("subsume"));
}

} // namespace subsume::backend
