// Translates one unit of a program to LLVM's IR. The first unit has the data,
// the descriptor that the runtime reads, and `main`, and the others refer to
// them. FunctionEmitter does the bodies.
#pragma once

#include "backend/Plan.h"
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
  /// The function returns the allocation pointer if it uses the heap, then the
  /// results that are in registers: as a struct, unless it is plain.
  std::vector<Place> results;
  std::vector<Place> params;

  /// What `call` has returned in its register of that index.
  llvm::Value *resultOf(Builder &builder, llvm::CallInst *call,
                        unsigned index) const {
    return isPlain ? call : builder.CreateExtractValue(call, index);
  }
};

class ProgramEmitter {
public:
  ProgramEmitter(const Plan &plan, size_t unit, llvm::Module &module);
  void emit();

  const code::Module &source() const { return plan.source; }
  /// Declares the function when it is first asked for.
  const Signature &signature(code::FunctionId id);
  llvm::Type *typeOf(code::Rep rep) const;
  llvm::Constant *constant(code::Atom atom) const;
  uint64_t siteOffset(uint32_t site) const { return plan.siteOffsets[site]; }

  // Addresses.
  /// Of the member of runtime::Program at that byte offset.
  llvm::Constant *member(size_t offset) const;
  llvm::Constant *global(code::GlobalId id) const;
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
  /// A variable of the first unit, with what `define` makes there.
  llvm::GlobalVariable *
  shared(const char *name,
         llvm::function_ref<llvm::GlobalVariable *(const char *)> define) const;
  llvm::GlobalVariable *sharedWords(const char *name, size_t count) const;
  void fillBlocks() const;
  Signature declare(code::FunctionId id) const;
  void defineDescriptor();
  void defineMain() const;

  const Plan &plan;
  size_t unit;
  llvm::Module &module;
  llvm::LLVMContext &context;
  llvm::IntegerType *word;
  llvm::PointerType *pointer;

  std::map<code::FunctionId, Signature> signatures;
  std::map<code::FunctionId, llvm::Function *> entries;
  llvm::GlobalVariable *descriptor, *counters, *offsets, *overflow, *strings,
      *blocks, *globals;
};

} // namespace subsume::backend
