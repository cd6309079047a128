// Translates one function to LLVM's IR. FunctionEmitter.cpp has the control
// flow and the calls, EmitArithmetic.cpp the numbers and strings, and
// EmitData.cpp the heap.
#pragma once

#include "backend/Frame.h"
#include "backend/Liveness.h"
#include "backend/ProgramEmitter.h"

namespace subsume::backend {

class FunctionEmitter {
public:
  FunctionEmitter(ProgramEmitter &program, code::FunctionId id);
  void emit();

private:
  using Instruction = code::Instruction;
  using Values = std::vector<llvm::Value *>;

  // Control flow and calls.
  void emitPrologue();
  void enterBlock(code::BlockId block);
  void emitBlock(const code::BasicBlock &block);
  void emitExit(const code::Exit &exit);
  void branchIfEqual(llvm::Value *value, uint64_t constant,
                     llvm::BasicBlock *ifEqual, llvm::BasicBlock *otherwise);
  void emitSwitch(const code::Exit &exit);
  llvm::BasicBlock *edgeTo(code::BlockId target);
  void isolateReturn();
  void emitReturn(const Values &results);
  void emitTailCall(const Instruction &call);
  llvm::CallInst *startCall(const Instruction &call);
  Values finishCall(const Instruction &call, llvm::CallInst *returned);
  llvm::Value *emitOperation(const Instruction &instruction);

  // Numbers and strings. Each gives null for an operation of another kind.
  llvm::Value *emitIntOperation(const Instruction &instruction,
                                const Values &in);
  llvm::Value *emitRealOperation(const Instruction &instruction,
                                 const Values &in);
  llvm::Value *emitStringOperation(const Instruction &instruction,
                                   const Values &in);
  llvm::Value *checked(llvm::Intrinsic::ID operation, llvm::Value *left,
                       llvm::Value *right, uint32_t site);
  llvm::Value *divide(const Instruction &instruction, const Values &in);
  llvm::Value *remainderByConstant(llvm::Value *dividend, llvm::Value *divisor);
  llvm::Value *floor(llvm::Value *real, uint32_t site);
  llvm::Value *unboxNumber(code::Atom number, llvm::Value *value);
  llvm::Value *stringLength(llvm::Value *string);
  llvm::Value *compareStrings(const Values &in);
  void failIf(llvm::Value *condition, runtime::Failure failure, uint32_t site);
  /// Says what the next trap means.
  void announce(runtime::Failure failure, uint64_t siteOffset);
  static void trap(Builder &at);

  // The heap.
  llvm::Value *emitDataOperation(const Instruction &instruction,
                                 const Values &in);
  llvm::Value *allocate(uint32_t tag, const code::Atoms &fields);
  void checkHeap();
  void store(const Instruction &instruction, const Values &in);
  llvm::Value *callCollecting(const char *name, const Values &arguments);
  llvm::Value *byteAddress(llvm::Value *object, int64_t offset);
  llvm::Value *fieldAddress(llvm::Value *object, uint32_t index);
  llvm::Value *tagOf(llvm::Value *object);
  llvm::Value *loadMember(size_t offset, llvm::Type *type);

  // Variables and small idioms.
  void define(code::Var var, llvm::Value *value);
  llvm::Value *read(code::Atom atom);
  Values read(const code::Atoms &atoms);
  void dropDeadAt(size_t instruction);
  llvm::BasicBlock *newBlock();
  /// Goes on in a new block that runs if `condition`, which is rarely true, and
  /// gives the block for the other case.
  llvm::BasicBlock *branchRarely(llvm::Value *condition);
  llvm::Value *isPointer(llvm::Value *value);
  llvm::Value *tagged(llvm::Value *number);
  llvm::Value *untagged(llvm::Value *value);
  llvm::Value *callRuntime(const char *name, const Values &arguments);

  ProgramEmitter &program;
  code::FunctionId id;
  const code::Function &function;
  const Signature &signature;
  Builder builder;
  llvm::Type *word;
  std::vector<code::BlockId> order;
  Liveness liveness;

  /// Pointers are in the frame instead.
  code::Table<code::Var, llvm::Value *> untraced;
  code::Table<code::BlockId, std::vector<Frame::Edge>> edges;
  Frame frame;
  size_t position = 0; ///< of the instruction at hand, in its block
  /// A tail call to the function itself goes here.
  llvm::BasicBlock *loopHeader = nullptr;
  std::vector<llvm::PHINode *> loopValues;
  llvm::BasicBlock *sharedTrap = nullptr;
};

} // namespace subsume::backend
