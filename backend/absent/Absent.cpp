// The back end of a build with SUBSUME_NATIVE=OFF.
#include "backend/Backend.h"

namespace subsume::backend {

const char *whyAbsent() {
  return "this `subsume` was built without LLVM (SUBSUME_NATIVE=OFF), so it "
         "makes no native code; `run --interpret` runs a program";
}

int run(const code::Module &, const Options &,
        const std::vector<std::string> &) {
  throw EnvironmentError(whyAbsent());
}

void buildExecutable(const code::Module &, const Options &,
                     const std::string &) {
  throw EnvironmentError(whyAbsent());
}

std::string emitLlvm(const code::Module &, const Options &) {
  throw EnvironmentError(whyAbsent());
}

std::string emitAssembly(const code::Module &, const Options &) {
  throw EnvironmentError(whyAbsent());
}

} // namespace subsume::backend
