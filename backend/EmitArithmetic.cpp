// Operations on integers, Reals and strings, with their run-time checks. An
// integer n is the word 2n, so it overflows 63 bits just when the machine's
// operation on the words overflows 64.
#include "backend/FunctionEmitter.h"

namespace subsume::backend {

using code::Op;
using code::Rep;
using runtime::Failure;

llvm::Value *FunctionEmitter::emitIntOperation(const Instruction &instruction,
                                               const Values &in) {
  uint32_t site = instruction.subject;
  switch (instruction.op) {
  case Op::IntAdd:
    return checked(llvm::Intrinsic::sadd_with_overflow, in[0], in[1], site);
  case Op::IntSub:
    return checked(llvm::Intrinsic::ssub_with_overflow, in[0], in[1], site);
  case Op::IntMul: {
    size_t halved = instruction.operands[0].isInt() ? 0 : 1;
    return checked(llvm::Intrinsic::smul_with_overflow, in[1 - halved],
                   untagged(in[halved]), site);
  }
  case Op::IntDiv:
  case Op::IntRem:
    return divide(instruction, in);
  case Op::IntEq:
    return tagged(builder.CreateICmpEQ(in[0], in[1]));
  case Op::IntNe:
    return tagged(builder.CreateICmpNE(in[0], in[1]));
  case Op::IntLt:
    return tagged(builder.CreateICmpSLT(in[0], in[1]));
  case Op::IntLe:
    return tagged(builder.CreateICmpSLE(in[0], in[1]));
  case Op::IsInt:
    return tagged(builder.CreateNot(isPointer(in[0])));
  default:
    return nullptr;
  }
}

llvm::Value *FunctionEmitter::checked(llvm::Intrinsic::ID operation,
                                      llvm::Value *left, llvm::Value *right,
                                      uint32_t site) {
  llvm::Value *pair = builder.CreateIntrinsic(operation, {word}, {left, right});
  llvm::Value *result = builder.CreateExtractValue(pair, 0);
  failIf(builder.CreateExtractValue(pair, 1), Failure::Overflow, site);
  return result;
}

/// The divisor is even, so the machine's division cannot overflow.
llvm::Value *FunctionEmitter::divide(const Instruction &instruction,
                                     const Values &in) {
  failIf(builder.CreateIsNull(in[1]), Failure::DivisionByZero,
         instruction.subject);
  code::Atom divisor = instruction.operands[1];
  if (instruction.op == Op::IntRem)
    return divisor.isInt() && divisor.bits > 0 && !function.cold
               ? remainderByConstant(in[0], in[1])
               : builder.CreateSRem(in[0], in[1]);
  llvm::Value *quotient = builder.CreateSDiv(in[0], in[1]);
  return checked(llvm::Intrinsic::sadd_with_overflow, quotient, quotient,
                 instruction.subject);
}

/// Hashes and generators wait on a chain of remainders. A predicted branch
/// takes the correction for a negative dividend out of that chain.
llvm::Value *FunctionEmitter::remainderByConstant(llvm::Value *dividend,
                                                  llvm::Value *divisor) {
  llvm::BasicBlock *onNatural = branchRarely(builder.CreateIsNeg(dividend));
  llvm::BasicBlock *onNegative = builder.GetInsertBlock(), *done = newBlock();
  llvm::Value *signedRemainder = builder.CreateSRem(dividend, divisor);
  builder.CreateBr(done);
  builder.SetInsertPoint(onNatural);
  llvm::Value *remainder = builder.CreateURem(dividend, divisor);
  builder.CreateBr(done);
  builder.SetInsertPoint(done);
  return mergeValues(builder,
                     {{remainder, onNatural}, {signedRemainder, onNegative}});
}

llvm::Value *FunctionEmitter::emitRealOperation(const Instruction &instruction,
                                                const Values &in) {
  switch (instruction.op) {
  case Op::RealAdd:
    return builder.CreateFAdd(in[0], in[1]);
  case Op::RealSub:
    return builder.CreateFSub(in[0], in[1]);
  case Op::RealMul:
    return builder.CreateFMul(in[0], in[1]);
  case Op::RealDiv:
    return builder.CreateFDiv(in[0], in[1]);
  case Op::RealNeg:
    return builder.CreateFNeg(in[0]);
  case Op::RealSqrt:
    return builder.CreateUnaryIntrinsic(llvm::Intrinsic::sqrt, in[0]);
  case Op::RealEq:
    return tagged(builder.CreateFCmpOEQ(in[0], in[1]));
  case Op::RealNe:
    return tagged(builder.CreateFCmpUNE(in[0], in[1]));
  case Op::RealLt:
    return tagged(builder.CreateFCmpOLT(in[0], in[1]));
  case Op::RealLe:
    return tagged(builder.CreateFCmpOLE(in[0], in[1]));
  case Op::RealFloor:
    return floor(in[0], instruction.subject);
  case Op::IntToReal:
    return builder.CreateSIToFP(untagged(in[0]), builder.getDoubleTy());
  case Op::BoxReal:
    return allocate(runtime::realTag, instruction.operands);
  case Op::UnboxNumber:
    return unboxNumber(instruction.operands[0], in[0]);
  default:
    return nullptr;
  }
}

/// Truncates and corrects, since `floor` itself would need the maths library.
llvm::Value *FunctionEmitter::floor(llvm::Value *real, uint32_t site) {
  llvm::Type *type = real->getType();
  constexpr double bound = -static_cast<double>(code::minInt);
  failIf(builder.CreateOr(
             builder.CreateFCmpULT(real, llvm::ConstantFP::get(type, -bound)),
             builder.CreateFCmpUGE(real, llvm::ConstantFP::get(type, bound))),
         Failure::Overflow, site);
  llvm::Value *truncated = builder.CreateFPToSI(real, word);
  llvm::Value *tooHigh =
      builder.CreateFCmpOGT(builder.CreateSIToFP(truncated, type), real);
  return tagged(
      builder.CreateSub(truncated, builder.CreateZExt(tooHigh, word)));
}

llvm::Value *FunctionEmitter::unboxNumber(code::Atom number,
                                          llvm::Value *value) {
  llvm::Type *type = builder.getDoubleTy();
  auto unbox = [&] { return builder.CreateLoad(type, fieldAddress(value, 0)); };
  if (function.repOf(number) == Rep::Pointer)
    return unbox();
  llvm::BasicBlock *onBox = newBlock(), *onInt = newBlock(), *done = newBlock();
  builder.CreateCondBr(isPointer(value), onBox, onInt);
  builder.SetInsertPoint(onBox);
  llvm::Value *unboxed = unbox();
  builder.CreateBr(done);
  builder.SetInsertPoint(onInt);
  llvm::Value *converted = builder.CreateSIToFP(untagged(value), type);
  builder.CreateBr(done);
  builder.SetInsertPoint(done);
  return mergeValues(builder, {{unboxed, onBox}, {converted, onInt}});
}

llvm::Value *FunctionEmitter::stringLength(llvm::Value *string) {
  return builder.CreateLShr(builder.CreateLoad(word, byteAddress(string, 0)),
                            runtime::upperShift);
}

llvm::Value *
FunctionEmitter::emitStringOperation(const Instruction &instruction,
                                     const Values &in) {
  switch (instruction.op) {
  case Op::IsString: {
    // An immediate has no header, so another object stands in for it.
    llvm::Value *object =
        builder.CreateSelect(isPointer(in[0]), in[0], program.blankObject());
    return tagged(builder.CreateICmpEQ(tagOf(object),
                                       builder.getInt64(runtime::stringTag)));
  }
  case Op::StringLength:
    return tagged(stringLength(in[0]));
  case Op::StringAt: {
    llvm::Value *index = untagged(in[1]);
    failIf(builder.CreateICmpUGE(index, stringLength(in[0])),
           Failure::StringIndex, instruction.subject);
    llvm::Type *byte = builder.getInt8Ty();
    return tagged(builder.CreateLoad(
        byte, builder.CreateGEP(byte, fieldAddress(in[0], 0), index)));
  }
  case Op::StringSub: {
    llvm::Value *start = untagged(in[1]), *length = stringLength(in[0]);
    failIf(builder.CreateOr(
               builder.CreateICmpUGT(start, length),
               builder.CreateICmpUGT(untagged(in[2]),
                                     builder.CreateSub(length, start))),
           Failure::StringIndex, instruction.subject);
    return callCollecting("subsumeSubstring", in);
  }
  case Op::StringConcat:
    return callCollecting("subsumeConcat", in);
  case Op::ShowInt:
    return callCollecting("subsumeShowInt", in);
  case Op::ShowReal:
    return callCollecting("subsumeShowReal", in);
  case Op::ArgString:
    return callCollecting("subsumeArgString", in);
  case Op::StringCompare:
    return function.cold ? callRuntime("subsumeCompare", in)
                         : compareStrings(in);
  case Op::ParseInt:
    return callRuntime("subsumeParseInt", in);
  case Op::ArgInt:
    return callRuntime("subsumeArgInt", in);
  case Op::Input:
    return callRuntime("subsumeInput", in);
  case Op::PrintString:
    return callRuntime("subsumePrintString", in);
  case Op::PrintQuoted:
    return callRuntime("subsumePrintQuoted", in);
  case Op::PrintInt:
    return callRuntime("subsumePrintInt", in);
  case Op::PrintReal:
    return callRuntime("subsumePrintReal", in);
  default:
    return nullptr;
  }
}

/// The first words decide, unless they are alike and the strings go on.
llvm::Value *FunctionEmitter::compareStrings(const Values &in) {
  auto firstBytes = [&](llvm::Value *string) {
    return builder.CreateLoad(word, fieldAddress(string, 0));
  };
  auto order = [&](llvm::Value *left, llvm::Value *right) {
    return builder.CreateSelect(builder.CreateICmpULT(left, right),
                                builder.getInt64(runtime::fromInt(-1)),
                                builder.getInt64(runtime::fromInt(1)));
  };
  llvm::BasicBlock *differ = newBlock(), *alike = newBlock(),
                   *done = newBlock();
  llvm::SmallVector<Incoming> results;
  auto finish = [&](llvm::Value *result) {
    results.emplace_back(result, builder.GetInsertBlock());
    builder.CreateBr(done);
  };
  llvm::Value *left = firstBytes(in[0]), *right = firstBytes(in[1]);
  builder.CreateCondBr(builder.CreateICmpEQ(left, right), alike, differ);

  builder.SetInsertPoint(differ);
  left = builder.CreateUnaryIntrinsic(llvm::Intrinsic::bswap, left);
  finish(
      order(left, builder.CreateUnaryIntrinsic(llvm::Intrinsic::bswap, right)));

  builder.SetInsertPoint(alike);
  left = stringLength(in[0]);
  right = stringLength(in[1]);
  llvm::Value *areEqual = builder.CreateICmpEQ(left, right);
  llvm::BasicBlock *equal = branchRarely(builder.CreateNot(builder.CreateAnd(
      areEqual,
      builder.CreateICmpULE(left, builder.getInt64(runtime::wordBytes)))));
  finish(callRuntime("subsumeCompare", in));
  builder.SetInsertPoint(equal);
  finish(builder.getInt64(0));

  builder.SetInsertPoint(done);
  return mergeValues(builder, results);
}

void FunctionEmitter::failIf(llvm::Value *condition, Failure failure,
                             uint32_t site) {
  if (condition == builder.getFalse())
    return;
  if (!function.cold) {
    llvm::BasicBlock *usual = branchRarely(condition);
    announce(failure, program.siteOffset(site));
    trap(builder);
    builder.SetInsertPoint(usual);
    return;
  }
  // One block for all failures halves the blocks that LLVM must compile.
  if (!sharedTrap) {
    Builder atTrap(sharedTrap = newBlock());
    trap(atTrap);
  }
  announce(failure, program.siteOffset(site));
  llvm::BasicBlock *usual = newBlock();
  builder.CreateCondBr(condition, sharedTrap, usual);
  builder.SetInsertPoint(usual);
}

void FunctionEmitter::announce(Failure failure, uint64_t siteOffset) {
  builder.CreateStore(
      builder.getInt64(runtime::encodeFailure(failure, siteOffset)),
      program.member(offsetof(runtime::Program, failure)),
      /*isVolatile=*/true);
}

void FunctionEmitter::trap(Builder &at) {
  at.CreateIntrinsic(llvm::Intrinsic::trap, llvm::ArrayRef<llvm::Type *>(),
                     llvm::ArrayRef<llvm::Value *>());
  at.CreateUnreachable();
}

} // namespace subsume::backend
