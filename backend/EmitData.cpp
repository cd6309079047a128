// Operations on blocks and globals: allocation, loads, and stores with their
// write barrier. Also the few operations that deal with the runtime's state.
#include "backend/FunctionEmitter.h"

#include "support/InternalError.h"

namespace subsume::backend {

using code::Op;
using runtime::Program;
using runtime::wordBytes;

namespace {

/// A heap check saves and restores the pointers that are in registers on its
/// slow path. With more than these, saving them for good makes less code.
constexpr size_t mostPointersInRegisters = 16;

} // namespace

llvm::Value *FunctionEmitter::emitDataOperation(const Instruction &instruction,
                                                const Values &in) {
  llvm::Type *type = program.typeOf(function.vars[instruction.result]);
  llvm::Value *unit = builder.getInt64(0);
  switch (instruction.op) {
  case Op::Copy:
    return in[0];
  case Op::Field:
  case Op::Load:
    return builder.CreateLoad(type, fieldAddress(in[0], instruction.index));
  case Op::FieldByColour: {
    llvm::Type *entry = builder.getInt32Ty();
    llvm::Value *column = builder.CreateConstGEP1_64(
        entry, program.offsetTable(), instruction.index);
    llvm::Value *row =
        builder.CreateShl(tagOf(in[0]), program.source().offsets.rowShift);
    llvm::Value *index = builder.CreateZExt(
        builder.CreateLoad(entry, builder.CreateGEP(entry, column, row)), word);
    return builder.CreateLoad(
        type, builder.CreateGEP(word, fieldAddress(in[0], 0), index));
  }
  case Op::TagOf:
    return tagged(tagOf(in[0]));
  case Op::BlankBlock:
    return callCollecting("subsumeBlankBlock",
                          {builder.getInt64(runtime::blockHeader(
                              instruction.subject, instruction.index, 0))});
  case Op::Store:
    store(instruction, in);
    return unit;
  case Op::GetGlobal:
    return builder.CreateLoad(type, program.global(instruction.global()));
  case Op::SetGlobal: {
    llvm::Value *slot = program.global(instruction.global());
    if (isTraced(function.repOf(instruction.operands[0])))
      program.callRuntime(builder, "subsumeRemember", builder.getVoidTy(),
                          {slot, in[0]});
    builder.CreateStore(in[0], slot);
    return unit;
  }
  case Op::EscapeCall:
    return callCollecting(
        "subsumeEscape",
        {program.entryFromRuntime(instruction.function()), in[0]});
  case Op::Leave:
    return callCollecting("subsumeLeave", in);
  case Op::Locate:
    builder.CreateStore(
        builder.getInt64(program.siteOffset(instruction.subject)),
        program.member(offsetof(Program, currentSite)),
        /*isVolatile=*/true);
    return unit;
  case Op::Count: {
    llvm::Value *counter = program.counter(instruction.subject);
    builder.CreateStore(builder.CreateAdd(builder.CreateLoad(word, counter),
                                          builder.getInt64(1)),
                        counter);
    return unit;
  }
  case Op::FailCyclicThunk:
    announce(runtime::Failure::CyclicThunk, 0);
    trap(builder);
    builder.SetInsertPoint(newBlock());
    return unit;
  default:
    return nullptr;
  }
}

llvm::Value *FunctionEmitter::allocate(uint32_t tag,
                                       const code::Atoms &fields) {
  invariant(fields.size() <= runtime::maxSmallSize, "a block is too wide");
  size_t bytes = (1 + fields.size()) * wordBytes;
  if (frame.freeBytes < bytes)
    checkHeap();
  frame.freeBytes -= bytes;

  Values values = read(fields);
  uint32_t rawMask = 0;
  for (size_t n = 0; n < values.size(); ++n)
    rawMask |= values[n]->getType()->isDoubleTy() ? 1U << n : 0;
  llvm::Value *object = frame.allocation;
  builder.CreateStore(
      builder.getInt64(runtime::blockHeader(tag, fields.size(), rawMask)),
      object);
  for (size_t n = 0; n < values.size(); ++n)
    builder.CreateStore(values[n],
                        builder.CreateConstGEP1_64(word, object, n + 1));
  llvm::Type *byte = builder.getInt8Ty();
  frame.allocation = builder.CreateConstGEP1_64(byte, object, bytes);
  return builder.CreatePtrToInt(
      builder.CreateConstGEP1_64(byte, object, runtime::pointerBit), word);
}

void FunctionEmitter::checkHeap() {
  dropDeadAt(position);
  if (frame.registerCount() > mostPointersInRegisters)
    frame.save(builder);
  llvm::BasicBlock *before = builder.GetInsertBlock();
  llvm::BasicBlock *after = branchRarely(builder.CreateICmpUGT(
      frame.allocation,
      loadMember(offsetof(Program, limit), builder.getPtrTy())));
  llvm::BasicBlock *slowPath = builder.GetInsertBlock();

  Frame collected = frame;
  llvm::Value *allocation = program.member(offsetof(Program, allocation));
  builder.CreateStore(frame.allocation, allocation);
  builder.CreateStore(collected.save(builder),
                      program.member(offsetof(Program, roots)));
  program.callRuntime(builder, "subsumeCollect", builder.getVoidTy(), {})
      ->addFnAttr(llvm::Attribute::Cold);
  collected.allocation = builder.CreateLoad(builder.getPtrTy(), allocation);

  builder.SetInsertPoint(after);
  frame.rejoin(builder, before, std::move(collected), slowPath);
  Builder(slowPath).CreateBr(after);
  frame.freeBytes = runtime::bytesPerHeapCheck;
}

llvm::Value *FunctionEmitter::callCollecting(const char *name,
                                             const Values &arguments) {
  dropDeadAt(position + 1);
  builder.CreateStore(frame.allocation,
                      program.member(offsetof(Program, allocation)));
  builder.CreateStore(frame.save(builder),
                      program.member(offsetof(Program, roots)));
  llvm::Value *result = callRuntime(name, arguments);
  frame.allocation =
      loadMember(offsetof(Program, allocation), builder.getPtrTy());
  return result;
}

void FunctionEmitter::store(const Instruction &instruction, const Values &in) {
  llvm::Value *slot = fieldAddress(in[0], instruction.index);
  code::Atom value = instruction.operands[1];
  if (value.isVar() && isTraced(function.repOf(value))) {
    llvm::Value *offset = builder.CreateSub(
        in[0], loadMember(offsetof(Program, nurseryStart), word));
    llvm::BasicBlock *after = branchRarely(builder.CreateICmpUGE(
        offset, loadMember(offsetof(Program, nurseryBytes), word)));
    program
        .callRuntime(builder, "subsumeRemember", builder.getVoidTy(),
                     {slot, in[1]})
        ->addFnAttr(llvm::Attribute::Cold);
    builder.CreateBr(after);
    builder.SetInsertPoint(after);
  }
  builder.CreateStore(in[1], slot);
}

llvm::Value *FunctionEmitter::byteAddress(llvm::Value *object, int64_t offset) {
  return builder.CreateConstGEP1_64(
      builder.getInt8Ty(), builder.CreateIntToPtr(object, builder.getPtrTy()),
      offset - runtime::pointerBit);
}

llvm::Value *FunctionEmitter::fieldAddress(llvm::Value *object,
                                           uint32_t index) {
  return byteAddress(object, (index + 1) * wordBytes);
}

llvm::Value *FunctionEmitter::tagOf(llvm::Value *object) {
  static_assert(std::endian::native == std::endian::little);
  llvm::Value *lowerHalf =
      builder.CreateLoad(builder.getInt32Ty(), byteAddress(object, 0));
  return builder.CreateZExt(builder.CreateLShr(lowerHalf, runtime::tagShift),
                            word);
}

llvm::Value *FunctionEmitter::loadMember(size_t offset, llvm::Type *type) {
  return builder.CreateLoad(type, program.member(offset));
}

} // namespace subsume::backend
