// LLVM's optimiser and code generator, for the machine that we run on.
#pragma once

#include <memory>
#include <string>

namespace llvm {
class Module;
class TargetMachine;
} // namespace llvm

namespace subsume::backend {

class Target {
public:
  explicit Target(int level);
  ~Target();

  /// Gives an empty module this target's triple and data layout.
  void adopt(llvm::Module &module) const;
  void optimize(llvm::Module &module) const;

  enum class Output : bool { Object, Assembly };
  std::string generate(llvm::Module &module, Output output) const;

private:
  int level;
  std::unique_ptr<llvm::TargetMachine> machine;
};

} // namespace subsume::backend
