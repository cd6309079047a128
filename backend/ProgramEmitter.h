// Translates a module to LLVM's IR: its data, the signatures of its functions,
// the descriptor that the runtime reads, and `main`. FunctionEmitter does the
// bodies.
#pragma once

#include "backend/Conventions.h"
#include "ir/code/Code.h"
#include "runtime/Interface.h"

#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/Module.h>

#include <map>

namespace subsume::backend {

using Builder = llvm::IRBuilder<>;

/// Where one argument or result of a function travels. Results beyond the
/// machine's registers go through a global array, since a result in the
/// caller's frame would rule out tail calls. So do such arguments on a cycle of
/// tail calls, since LLVM miscompiles `musttail` with arguments on the stack
/// (llvm-project 109279 and 199224).
struct Place {
  bool inRegister;
  unsigned index;
};

struct Signature : Convention {
  llvm::Function *function = nullptr;
  /// The function returns a struct: the allocation pointer if it uses the heap,
  /// then the results that are in registers.
  std::vector<Place> results;
  std::vector<Place> params;
};

class ProgramEmitter {
public:
  ProgramEmitter(const code::Module &source, llvm::Module &module);
  void emit();

  const code::Module &source() const { return sourceModule; }
  const Signature &signature(code::FunctionId id) const {
    return signatures[id];
  }
  llvm::Type *typeOf(code::Rep rep) const;
  llvm::Constant *constant(code::Atom atom) const;
  uint64_t siteOffset(uint32_t site) const { return siteOffsets[site]; }

  // Addresses.
  /// Of the member of runtime::Program at that byte offset.
  llvm::Constant *member(size_t offset) const;
  llvm::Constant *global(code::GlobalId id) const { return globals[id]; }
  llvm::Constant *counter(uint32_t index) const;
  llvm::Constant *overflowSlot(unsigned index) const;
  /// A pointer to a block with tag 0 and no field.
  llvm::Constant *blankObject() const;
  llvm::Constant *offsetTable() const { return offsets; }

  llvm::CallInst *callRuntime(Builder &builder, const char *name,
                              llvm::Type *result,
                              llvm::ArrayRef<llvm::Value *> arguments) const;
  /// A C function that calls `id` with the registers saved in the Program.
  llvm::Function *entryFromRuntime(code::FunctionId id);

private:
  llvm::GlobalVariable *define(const char *name, llvm::Constant *contents,
                               bool isConstant) const;
  llvm::GlobalVariable *defineWords(const char *name, size_t count) const;
  llvm::GlobalVariable *defineText(const char *name,
                                   std::string_view text) const;
  void defineStatics();
  void defineGlobals();
  void declare(code::FunctionId id, const Convention &convention);
  void defineDescriptor();
  void defineMain() const;

  const code::Module &sourceModule;
  llvm::Module &module;
  llvm::LLVMContext &context;
  llvm::IntegerType *word;
  llvm::PointerType *pointer;

  code::Table<code::FunctionId, Signature> signatures;
  code::Table<code::StaticId, llvm::Constant *> statics;
  code::Table<code::GlobalId, llvm::Constant *> globals;
  std::map<code::FunctionId, llvm::Function *> entries;
  std::string siteText;
  std::vector<uint64_t> siteOffsets;
  size_t rootCount = 0;
  llvm::GlobalVariable *descriptor, *roots = nullptr, *counters, *overflow,
                                    *offsets;
};

/// Whether the collector must know of a value that is held like this.
inline bool isTraced(code::Rep rep) {
  return rep == code::Rep::Any || rep == code::Rep::Pointer;
}

} // namespace subsume::backend
