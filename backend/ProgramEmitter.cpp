#include "backend/ProgramEmitter.h"

#include "backend/FunctionEmitter.h"

namespace subsume::backend {

using code::Atom;
using code::FunctionId;
using code::Rep;
using runtime::Program;
using runtime::wordBytes;

static_assert(code::blockLimit == runtime::realTag);

namespace {

/// What LLVM returns in registers on x86-64; other machines have more.
constexpr unsigned wordResultRegisters = 3, realResultRegisters = 2;
constexpr unsigned wordParamRegisters = 6, realParamRegisters = 8;

llvm::Constant *byteOffset(llvm::Constant *base, size_t offset) {
  llvm::LLVMContext &context = base->getContext();
  return llvm::ConstantExpr::getGetElementPtr(
      llvm::Type::getInt8Ty(context), base,
      llvm::ConstantInt::get(llvm::Type::getInt64Ty(context), offset));
}

} // namespace

ProgramEmitter::ProgramEmitter(const Plan &plan, size_t unit,
                               llvm::Module &module)
    : plan(plan), unit(unit), module(module), context(module.getContext()),
      word(llvm::Type::getInt64Ty(context)),
      pointer(llvm::PointerType::get(context, 0)),
      descriptor(sharedWords("program", sizeof(Program) / wordBytes)),
      counters(sharedWords(
          "counters", source().reportsStats ? source().counters.size() : 0)),
      offsets(shared("offsets",
                     [&](const char *name) {
                       return define(name,
                                     llvm::ConstantDataArray::get(
                                         context, source().offsets.cells),
                                     true);
                     })),
      overflow(sharedWords("overflow", plan.overflowWords)),
      strings(shared("strings",
                     [&](const char *name) {
                       return defineText(name, plan.stringBytes);
                     })),
      blocks(sharedWords("blocks", plan.blockWords)),
      globals(sharedWords("globals", source().globals.size())) {}

void ProgramEmitter::emit() {
  // So that they stand in their order, and not in that of the calls.
  for (FunctionId id : plan.units[unit])
    signature(id);
  for (FunctionId id : plan.units[unit])
    FunctionEmitter(*this, id).emit();
  if (unit != 0)
    return;
  fillBlocks();
  defineDescriptor();
  defineMain();
}

const Signature &ProgramEmitter::signature(FunctionId id) {
  auto [entry, isNew] = signatures.try_emplace(id);
  if (isNew)
    entry->second = declare(id);
  return entry->second;
}

llvm::Type *ProgramEmitter::typeOf(Rep rep) const {
  return rep == Rep::Real ? llvm::Type::getDoubleTy(context) : word;
}

llvm::Constant *ProgramEmitter::constant(Atom atom) const {
  if (atom.isStatic())
    return llvm::ConstantExpr::getPtrToInt(
        byteOffset(source().statics[atom.staticId()].isString() ? strings
                                                                : blocks,
                   plan.staticPositions[atom.staticId()] + runtime::pointerBit),
        word);
  if (atom.isReal())
    return llvm::ConstantFP::get(typeOf(Rep::Real), atom.real());
  return llvm::ConstantInt::get(word, runtime::fromInt(atom.bits));
}

llvm::Constant *ProgramEmitter::member(size_t offset) const {
  return byteOffset(descriptor, offset);
}

llvm::Constant *ProgramEmitter::global(code::GlobalId id) const {
  return byteOffset(globals, plan.globalSlots[id] * wordBytes);
}

llvm::Constant *ProgramEmitter::counter(uint32_t index) const {
  return byteOffset(counters, index * wordBytes);
}

llvm::Constant *ProgramEmitter::blankObject() const {
  return llvm::ConstantExpr::getPtrToInt(
      byteOffset(defineWords("blank", 1), runtime::pointerBit), word);
}

llvm::Constant *ProgramEmitter::overflowSlot(unsigned index) const {
  return byteOffset(overflow, index * wordBytes);
}

llvm::GlobalVariable *ProgramEmitter::define(const char *name,
                                             llvm::Constant *contents,
                                             bool isConstant) const {
  auto *variable = new llvm::GlobalVariable(
      module, contents->getType(), isConstant,
      llvm::GlobalValue::InternalLinkage, contents, name);
  variable->setAlignment(llvm::Align(wordBytes));
  return variable;
}

llvm::GlobalVariable *ProgramEmitter::defineWords(const char *name,
                                                  size_t count) const {
  auto *type = llvm::ArrayType::get(word, count);
  return define(name, llvm::Constant::getNullValue(type), false);
}

llvm::GlobalVariable *ProgramEmitter::defineText(const char *name,
                                                 std::string_view text) const {
  return define(name, llvm::ConstantDataArray::getString(context, text), true);
}

llvm::GlobalVariable *ProgramEmitter::shared(
    const char *name,
    llvm::function_ref<llvm::GlobalVariable *(const char *)> define) const {
  // The JIT may put two units far apart, so a declaration is not dso_local.
  if (unit != 0)
    return new llvm::GlobalVariable(
        module, word, false, llvm::GlobalValue::ExternalLinkage, nullptr, name);
  llvm::GlobalVariable *variable = define(name);
  if (plan.units.size() > 1)
    variable->setLinkage(llvm::GlobalValue::ExternalLinkage);
  return variable;
}

llvm::GlobalVariable *ProgramEmitter::sharedWords(const char *name,
                                                  size_t count) const {
  return shared(name, [&](const char *own) { return defineWords(own, count); });
}

void ProgramEmitter::fillBlocks() const {
  std::vector<llvm::Constant *> words;
  for (const code::Static &data : source().statics) {
    if (data.isString())
      continue;
    uint32_t rawMask = 0;
    for (size_t n = 0; n < data.fields.size(); ++n)
      rawMask |= data.fields[n].isReal() ? 1U << n : 0;
    words.push_back(llvm::ConstantInt::get(
        word, runtime::blockHeader(data.tag, data.fields.size(), rawMask)));
    for (Atom field : data.fields)
      words.push_back(llvm::ConstantExpr::getBitCast(constant(field), word));
  }
  blocks->setInitializer(llvm::ConstantArray::get(
      llvm::ArrayType::get(word, words.size()), words));
  blocks->setConstant(true);
}

Signature ProgramEmitter::declare(FunctionId id) const {
  const code::Function &source = plan.source.functions[id];
  const Convention &convention = plan.conventions[id];
  Signature signature = {convention};
  std::vector<llvm::Type *> params, results;
  if (convention.usesHeap) {
    params = {pointer, pointer};
    results = {pointer};
  }
  auto place = [&](const std::vector<Rep> &reps, size_t wordRegisters,
                   size_t realRegisters, std::vector<llvm::Type *> &passed) {
    std::vector<Place> places;
    unsigned words = passed.size(), reals = 0, extras = 0;
    for (Rep rep : reps) {
      bool inRegister =
          rep == Rep::Real ? reals++ < realRegisters : words++ < wordRegisters;
      places.push_back(
          {inRegister, inRegister ? unsigned(passed.size()) : extras++});
      if (inRegister)
        passed.push_back(typeOf(rep));
    }
    return places;
  };
  std::vector<Rep> paramReps;
  for (code::Var param : source.params())
    paramReps.push_back(source.vars[param]);
  bool onCycle = convention.tailCycle != 0;
  signature.params = place(paramReps, onCycle ? wordParamRegisters : SIZE_MAX,
                           onCycle ? realParamRegisters : SIZE_MAX, params);
  llvm::Type *returned = nullptr;
  if (convention.isPlain) {
    signature.results = place(source.results, 1, 0, results);
    returned = results.empty() ? llvm::Type::getVoidTy(context) : results[0];
  } else {
    signature.results = place(source.results, wordResultRegisters,
                              realResultRegisters, results);
    returned = llvm::StructType::get(context, results);
  }

  llvm::Function *function = llvm::Function::Create(
      llvm::FunctionType::get(returned, params, false),
      plan.isExported[id] ? llvm::GlobalValue::ExternalLinkage
                          : llvm::GlobalValue::InternalLinkage,
      "sub." + source.name + "." + std::to_string(code::indexOf(id)), module);
  function->setCallingConv(onCycle              ? llvm::CallingConv::Tail
                           : convention.isPlain ? llvm::CallingConv::C
                                                : llvm::CallingConv::Fast);
  function->setDoesNotThrow();
  function->setDSOLocal(plan.unitOf[id] == unit);
  if (source.cold) {
    function->addFnAttr(llvm::Attribute::OptimizeNone);
    function->addFnAttr(llvm::Attribute::NoInline);
  }
  signature.function = function;
  return signature;
}

llvm::CallInst *
ProgramEmitter::callRuntime(Builder &builder, const char *name,
                            llvm::Type *result,
                            llvm::ArrayRef<llvm::Value *> arguments) const {
  llvm::SmallVector<llvm::Type *> params;
  for (llvm::Value *argument : arguments)
    params.push_back(argument->getType());
  llvm::CallInst *call = builder.CreateCall(
      module.getOrInsertFunction(
          name, llvm::FunctionType::get(result, params, false)),
      arguments);
  call->setDoesNotThrow();
  return call;
}

llvm::Function *ProgramEmitter::entryFromRuntime(FunctionId id) {
  llvm::Function *&entry = entries[id];
  if (entry)
    return entry;
  const Signature &callee = signature(id);
  std::vector<llvm::Type *> params(source().functions[id].arity(), word);
  entry = llvm::Function::Create(
      llvm::FunctionType::get(llvm::Type::getVoidTy(context), params, false),
      llvm::GlobalValue::InternalLinkage, "enter", module);
  Builder builder(llvm::BasicBlock::Create(context, "", entry));
  llvm::Constant *allocation = member(offsetof(Program, allocation));
  std::vector<llvm::Value *> arguments;
  if (callee.usesHeap)
    arguments = {builder.CreateLoad(pointer, allocation),
                 builder.CreateLoad(pointer, member(offsetof(Program, roots)))};
  for (llvm::Argument &argument : entry->args())
    arguments.push_back(&argument);
  llvm::CallInst *call = builder.CreateCall(callee.function, arguments);
  call->setCallingConv(callee.function->getCallingConv());
  if (callee.usesHeap)
    builder.CreateStore(callee.resultOf(builder, call, 0), allocation);
  builder.CreateRetVoid();
  return entry;
}

void ProgramEmitter::defineDescriptor() {
  std::vector<llvm::Constant *> words(sizeof(Program) / wordBytes,
                                      llvm::ConstantInt::get(word, 0));
  auto setNumber = [&](size_t offset, uint64_t number) {
    words[offset / wordBytes] = llvm::ConstantInt::get(word, number);
  };
  auto setAddress = [&](size_t offset, llvm::Constant *address) {
    words[offset / wordBytes] = llvm::ConstantExpr::getPtrToInt(address, word);
  };
  setAddress(offsetof(Program, entry), entryFromRuntime(source().entry));
  setAddress(offsetof(Program, sites), defineText("sites", plan.siteText));
  setAddress(offsetof(Program, globals), globals);
  setNumber(offsetof(Program, globalCount), plan.rootCount);
  if (source().reportsStats) {
    std::string labels;
    for (const std::string &label : source().counters)
      labels += label.substr(0, label.find('\0')) + '\0';
    setNumber(offsetof(Program, reportsStats), 1);
    setAddress(offsetof(Program, counters), counters);
    setAddress(offsetof(Program, counterLabels), defineText("labels", labels));
    setNumber(offsetof(Program, counterCount), source().counters.size());
  }
  descriptor->setInitializer(llvm::ConstantArray::get(
      llvm::ArrayType::get(word, words.size()), words));
}

void ProgramEmitter::defineMain() const {
  llvm::Type *integer = llvm::Type::getInt32Ty(context);
  llvm::Function *main = llvm::Function::Create(
      llvm::FunctionType::get(integer, {integer, pointer}, false),
      llvm::GlobalValue::ExternalLinkage, "main", module);
  Builder builder(llvm::BasicBlock::Create(context, "", main));
  builder.CreateRet(
      callRuntime(builder, "subsumeRun", integer,
                  {descriptor, main->getArg(0), main->getArg(1)}));
}

} // namespace subsume::backend
