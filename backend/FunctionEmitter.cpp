#include "backend/FunctionEmitter.h"

#include "ir/code/Graph.h"
#include "support/InternalError.h"

#include <llvm/IR/MDBuilder.h>
#include <llvm/IR/PatternMatch.h>

namespace subsume::backend {

using code::Arm;
using code::Atom;
using code::BlockId;
using code::Exit;
using code::Op;
using code::Rep;
using code::Var;

FunctionEmitter::FunctionEmitter(ProgramEmitter &program, code::FunctionId id)
    : program(program), id(id), function(program.source().functions[id]),
      signature(program.signature(id)),
      builder(signature.function->getContext()), word(builder.getInt64Ty()),
      order(code::blockOrder(function)), liveness(function, order),
      untraced(function.vars.size()), edges(function.blocks.size()) {}

void FunctionEmitter::emit() {
  for (BlockId block : order) {
    liveness.enter(block);
    if (block == BlockId{})
      emitPrologue();
    else
      enterBlock(block);
    emitBlock(function.blocks[block]);
  }
}

void FunctionEmitter::emitPrologue() {
  builder.SetInsertPoint(newBlock());
  llvm::BasicBlock *entry = builder.GetInsertBlock();
  Values arguments;
  for (Var param : function.params()) {
    Place place = signature.params[arguments.size()];
    if (place.inRegister)
      arguments.push_back(signature.function->getArg(place.index));
    else
      arguments.push_back(
          builder.CreateLoad(program.typeOf(function.vars[param]),
                             program.overflowSlot(place.index)));
  }
  bool loops = llvm::any_of(order, [&](BlockId each) {
    const code::BasicBlock &block = function.blocks[each];
    return block.endsInTailCall() && block.instructions.back().function() == id;
  });
  if (loops) {
    loopHeader = newBlock();
    builder.CreateBr(loopHeader);
    builder.SetInsertPoint(loopHeader);
  }
  auto varying = [&](llvm::Value *initial) -> llvm::Value * {
    if (!loops)
      return initial;
    loopValues.push_back(builder.CreatePHI(initial->getType(), 2));
    loopValues.back()->addIncoming(initial, entry);
    return loopValues.back();
  };
  if (signature.usesHeap)
    frame = Frame(varying(signature.function->getArg(0)),
                  signature.function->getArg(1));
  for (size_t n = 0; n < arguments.size(); ++n)
    define(function.params()[n], varying(arguments[n]));
}

void FunctionEmitter::enterBlock(BlockId block) {
  std::vector<Frame::Edge> incoming = std::move(edges[block]);
  for (Frame::Edge &edge : incoming)
    edge.frame.dropUnless([&](Var var) { return liveness.isLiveAt(var, 0); });
  bool isJoin = incoming.size() > 1;
  builder.SetInsertPoint(isJoin ? newBlock() : incoming.front().block);
  frame = Frame::merge(builder, incoming);
  const std::vector<Var> &params = function.blocks[block].params;
  for (size_t n = 0; n < params.size(); ++n) {
    llvm::SmallVector<Incoming> values;
    for (const Frame::Edge &edge : incoming)
      values.emplace_back(edge.arguments[n], edge.block);
    define(params[n], mergeValues(builder, values));
  }
  if (isJoin)
    for (const Frame::Edge &edge : incoming)
      Builder(edge.block).CreateBr(builder.GetInsertBlock());
}

void FunctionEmitter::emitBlock(const code::BasicBlock &block) {
  bool tail = block.endsInTailCall();
  for (position = 0; position + tail < block.instructions.size(); ++position) {
    const Instruction &instruction = block.instructions[position];
    if (instruction.op != Op::Call) {
      define(instruction.result, emitOperation(instruction));
      continue;
    }
    llvm::CallInst *call = startCall(instruction);
    // Otherwise LLVM may turn an endless recursion into an endless loop.
    call->setTailCallKind(llvm::CallInst::TCK_NoTail);
    Values results = finishCall(instruction, call);
    for (uint32_t n = 0; n < instruction.resultCount; ++n)
      define(instruction.resultAt(n), results[n]);
  }
  if (tail)
    emitTailCall(block.instructions.back());
  else
    emitExit(block.exit);
}

llvm::Value *FunctionEmitter::emitOperation(const Instruction &instruction) {
  // These read their operands only after the heap check.
  if (instruction.op == Op::Block || instruction.op == Op::MutableBlock)
    return allocate(instruction.subject, instruction.operands);
  Values in = read(instruction.operands);
  for (auto emitter :
       {&FunctionEmitter::emitIntOperation, &FunctionEmitter::emitDataOperation,
        &FunctionEmitter::emitRealOperation,
        &FunctionEmitter::emitStringOperation})
    if (llvm::Value *result = (this->*emitter)(instruction, in))
      return result;
  internalError("the optimiser has left a `" +
                std::string(code::infoOf(instruction.op).name) + "`");
}

void FunctionEmitter::emitExit(const Exit &exit) {
  switch (exit.kind) {
  case Exit::Kind::Unreachable:
    builder.CreateUnreachable();
    return;
  case Exit::Kind::Return:
    return emitReturn(read(exit.operands));
  case Exit::Kind::Jump: {
    Values arguments = read(exit.operands);
    edges[exit.target].push_back({frame, builder.GetInsertBlock(), arguments});
    return;
  }
  case Exit::Kind::Switch:
    return emitSwitch(exit);
  }
}

llvm::BasicBlock *FunctionEmitter::edgeTo(BlockId target) {
  return edges[target].emplace_back(Frame::Edge{frame, newBlock()}).block;
}

void FunctionEmitter::branchIfEqual(llvm::Value *value, uint64_t constant,
                                    llvm::BasicBlock *ifEqual,
                                    llvm::BasicBlock *otherwise) {
  using namespace llvm::PatternMatch;
  // In cold code, no later pass would see through a Bool that was just tagged.
  llvm::Value *bit = nullptr;
  if (constant == runtime::fromInt(0) &&
      match(value, m_Shl(m_ZExt(m_Value(bit)), m_One())) &&
      bit->getType()->isIntegerTy(1))
    builder.CreateCondBr(bit, otherwise, ifEqual);
  else
    builder.CreateCondBr(
        builder.CreateICmpEQ(value, builder.getInt64(constant)), ifEqual,
        otherwise);
}

void FunctionEmitter::emitSwitch(const Exit &exit) {
  llvm::Value *scrutinee = read(exit.operands[0]);
  using Cases = std::vector<std::pair<uint64_t, llvm::BasicBlock *>>;
  Cases immediates, blocks;
  llvm::BasicBlock *fallback = nullptr;
  for (const Arm &arm : exit.arms) {
    if (arm.kind == Arm::Kind::Immediate)
      immediates.emplace_back(runtime::fromInt(arm.key), edgeTo(arm.target));
    else if (arm.kind == Arm::Kind::Block)
      blocks.emplace_back(arm.key, edgeTo(arm.target));
    else
      fallback = edgeTo(arm.target);
  }
  // With no default, the last case needs no test.
  auto select = [&](llvm::Value *key, Cases &cases, llvm::BasicBlock *other) {
    if (!other) {
      other = cases.back().second;
      cases.pop_back();
    }
    if (cases.size() == 1) {
      branchIfEqual(key, cases[0].first, cases[0].second, other);
      return;
    }
    llvm::SwitchInst *choice = builder.CreateSwitch(key, other, cases.size());
    for (auto [value, target] : cases)
      choice->addCase(builder.getInt64(value), target);
  };
  if (blocks.empty())
    return select(scrutinee, immediates, fallback);
  if (blocks.size() == 1 && !fallback)
    return select(scrutinee, immediates, blocks[0].second);
  if (!immediates.empty() ||
      (fallback && function.repOf(exit.operands[0]) != Rep::Pointer)) {
    llvm::BasicBlock *onImmediate = newBlock(), *onBlock = newBlock();
    builder.CreateCondBr(isPointer(scrutinee), onBlock, onImmediate);
    builder.SetInsertPoint(onImmediate);
    select(scrutinee, immediates, fallback);
    builder.SetInsertPoint(onBlock);
  }
  select(tagOf(scrutinee), blocks, fallback);
}

/// LLVM's fast instruction selector gives up the whole of a block that returns
/// a struct.
void FunctionEmitter::isolateReturn() {
  constexpr size_t fewInstructions = 8;
  if (!function.cold || signature.isPlain ||
      !llvm::hasNItemsOrMore(*builder.GetInsertBlock(), fewInstructions))
    return;
  llvm::BasicBlock *last = newBlock();
  builder.CreateBr(last);
  builder.SetInsertPoint(last);
}

void FunctionEmitter::emitReturn(const Values &results) {
  isolateReturn();
  llvm::SmallVector<llvm::Value *> inRegisters;
  if (signature.usesHeap)
    inRegisters.push_back(frame.allocation);
  for (auto [result, place] : llvm::zip(results, signature.results)) {
    if (place.inRegister)
      inRegisters.push_back(result);
    else
      builder.CreateStore(result, program.overflowSlot(place.index));
  }
  if (!signature.isPlain)
    builder.CreateAggregateRet(inRegisters.data(), inRegisters.size());
  else if (inRegisters.empty())
    builder.CreateRetVoid();
  else
    builder.CreateRet(inRegisters[0]);
}

void FunctionEmitter::emitTailCall(const Instruction &call) {
  if (call.function() == id) {
    Values values = read(call.operands);
    if (signature.usesHeap)
      values.insert(values.begin(), frame.allocation);
    for (auto [phi, value] : llvm::zip(loopValues, values))
      phi->addIncoming(value, builder.GetInsertBlock());
    builder.CreateBr(loopHeader);
    return;
  }
  const Signature &callee = program.signature(call.function());
  isolateReturn();
  llvm::CallInst *returned = startCall(call);
  if (callee.usesHeap != signature.usesHeap || callee.isPlain ||
      signature.isPlain)
    return emitReturn(finishCall(call, returned));
  bool onCycle =
      callee.tailCycle != 0 && callee.tailCycle == signature.tailCycle;
  returned->setTailCallKind(onCycle ? llvm::CallInst::TCK_MustTail
                                    : llvm::CallInst::TCK_Tail);
  builder.CreateRet(returned);
}

llvm::CallInst *FunctionEmitter::startCall(const Instruction &call) {
  const Signature &callee = program.signature(call.function());
  Values operands = read(call.operands), arguments;
  for (size_t n = 0; n < operands.size(); ++n) {
    if (Place place = callee.params[n]; place.inRegister)
      arguments.push_back(operands[n]);
    else
      builder.CreateStore(operands[n], program.overflowSlot(place.index));
  }
  if (callee.usesHeap) {
    dropDeadAt(position + 1);
    arguments.insert(arguments.begin(),
                     {frame.allocation, frame.save(builder)});
  }
  llvm::CallInst *returned = builder.CreateCall(callee.function, arguments);
  returned->setCallingConv(callee.function->getCallingConv());
  return returned;
}

FunctionEmitter::Values FunctionEmitter::finishCall(const Instruction &call,
                                                    llvm::CallInst *returned) {
  const Signature &callee = program.signature(call.function());
  if (callee.usesHeap)
    frame.allocation = callee.resultOf(builder, returned, 0);
  Values results;
  for (Place place : callee.results) {
    llvm::Type *type =
        program.typeOf(function.repOf(call.resultAt(results.size())));
    results.push_back(
        place.inRegister
            ? callee.resultOf(builder, returned, place.index)
            : builder.CreateLoad(type, program.overflowSlot(place.index)));
  }
  return results;
}

void FunctionEmitter::define(Var var, llvm::Value *value) {
  if (isTraced(function.vars[var]))
    frame.define(var, value);
  else
    untraced[var] = value;
}

llvm::Value *FunctionEmitter::read(Atom atom) {
  if (!atom.isVar())
    return program.constant(atom);
  return isTraced(function.repOf(atom)) ? frame.read(builder, atom.var())
                                        : untraced[atom.var()];
}

FunctionEmitter::Values FunctionEmitter::read(const code::Atoms &atoms) {
  Values values;
  for (Atom atom : atoms)
    values.push_back(read(atom));
  return values;
}

void FunctionEmitter::dropDeadAt(size_t instruction) {
  frame.dropUnless(
      [&](Var var) { return liveness.isLiveAt(var, instruction); });
}

llvm::BasicBlock *FunctionEmitter::newBlock() {
  return llvm::BasicBlock::Create(builder.getContext(), "", signature.function);
}

llvm::BasicBlock *FunctionEmitter::branchRarely(llvm::Value *condition) {
  llvm::BasicBlock *usual = newBlock(), *rare = newBlock();
  builder.CreateCondBr(
      condition, rare, usual,
      llvm::MDBuilder(builder.getContext()).createUnlikelyBranchWeights());
  builder.SetInsertPoint(rare);
  return usual;
}

llvm::Value *FunctionEmitter::isPointer(llvm::Value *value) {
  return builder.CreateIsNotNull(builder.CreateAnd(value, runtime::pointerBit));
}

llvm::Value *FunctionEmitter::tagged(llvm::Value *number) {
  return builder.CreateShl(builder.CreateZExt(number, word), 1);
}

llvm::Value *FunctionEmitter::untagged(llvm::Value *value) {
  return builder.CreateAShr(value, 1);
}

llvm::Value *FunctionEmitter::callRuntime(const char *name,
                                          const Values &arguments) {
  return program.callRuntime(builder, name, word, arguments);
}

} // namespace subsume::backend
