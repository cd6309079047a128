#include "driver/native/Native.h"

#include "backend/Backend.h"
#include "driver/Console.h"
#include "ir/code/Printer.h"
#include "ir/lower/Lower.h"
#include "ir/optimize/Optimize.h"

#include <mutex>

namespace subsume::driver::native {
namespace {

/// LLVM does not survive an exception. While this lives, a lack of memory ends
/// the process instead.
class ExitIfOutOfMemory {
public:
  ExitIfOutOfMemory() : previous(std::set_new_handler(exit)) {}
  ExitIfOutOfMemory(const ExitIfOutOfMemory &) = delete;
  ExitIfOutOfMemory &operator=(const ExitIfOutOfMemory &) = delete;
  ~ExitIfOutOfMemory() { std::set_new_handler(previous); }

private:
  static void exit() {
    static std::mutex firstThread;
    firstThread.lock();
    std::quick_exit(reportLackOfMemory());
  }

  std::new_handler previous;
};

/// Gives the optimised program, and the back end's options, to `finish`.
template <typename Finish>
auto compile(Compilation &compilation, Finish finish) {
  ExitIfOutOfMemory guard;
  const Options &options = compilation.options();
  code::Module module =
      lower(compilation.runnable(), compilation.sources(), {options.stats});
  code::optimize(module, {options.level, options.verify});
  try {
    return finish(module, backend::Options{options.level, options.verify});
  } catch (const backend::EnvironmentError &error) {
    throw UsageError(error.what());
  }
}

} // namespace

void requireBackend() {
  if (const char *reason = backend::whyAbsent())
    throw UsageError(reason);
}

std::string emit(Compilation &compilation, Stage stage) {
  return compile(compilation, [&](const code::Module &module, auto options) {
    return stage == Stage::Ir     ? code::print(module)
           : stage == Stage::Llvm ? backend::emitLlvm(module, options)
                                  : backend::emitAssembly(module, options);
  });
}

int run(Compilation &compilation, const std::vector<std::string> &arguments) {
  return compile(compilation, [&](const code::Module &module, auto options) {
    return backend::run(module, options, arguments);
  });
}

void build(Compilation &compilation, const std::string &outputPath) {
  compile(compilation, [&](const code::Module &module, auto options) {
    backend::buildExecutable(module, options, outputPath);
  });
}

} // namespace subsume::driver::native
