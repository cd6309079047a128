#include "ir/code/Builder.h"

namespace subsume::code {

FunctionId declareFunction(Module &module, std::string name, size_t arity) {
  FunctionId id = module.functions.add({.name = std::move(name)});
  Builder(module, id).newBlock(arity);
  return id;
}

BlockId Builder::newBlock(size_t paramCount) {
  BasicBlock block;
  for (size_t n = 0; n < paramCount; ++n)
    block.params.push_back(function().vars.add(Rep::Any));
  return function().blocks.add(std::move(block));
}

Atom Builder::blockParam(BlockId block, size_t n) const {
  return function().blocks[block].params.at(n);
}

Var Builder::emit(Instruction instruction) {
  Var result = function().vars.add(infoOf(instruction.op).result);
  instruction.result = result;
  append(std::move(instruction));
  return result;
}

void Builder::append(Instruction instruction) {
  function().blocks[current].instructions.push_back(std::move(instruction));
}

Atom Builder::real(double value) {
  return emit({.op = Op::BoxReal, .operands = {Atom::unboxed(value)}});
}

Atom Builder::primitive(Op op, Atoms operands, SiteId site) {
  const OpInfo &info = infoOf(op);
  if (info.takesReals)
    for (Atom &operand : operands)
      operand = emit({.op = Op::UnboxNumber, .operands = {operand}});
  uint32_t subject = info.subject == Subject::Site ? indexOf(site) : 0;
  Var result = emit({op, subject, 0, std::move(operands)});
  if (info.result == Rep::Real)
    return emit({.op = Op::BoxReal, .operands = {result}});
  return result;
}

Atom Builder::block(uint32_t tag, Atoms fields) {
  if (fields.empty())
    return Atom::integer(tag);
  return emit({Op::Block, tag, 0, std::move(fields)});
}

Atom Builder::field(Atom block, uint32_t tag, uint32_t index) {
  return emit({Op::Field, tag, index, {block}});
}

Atom Builder::record(ShapeId shape, Atoms fields) {
  return emit({Op::Record, indexOf(shape), 0, std::move(fields)});
}

Atom Builder::select(Atom record, LabelId label) {
  return emit({Op::Select, indexOf(label), 0, {record}});
}

Atom Builder::newCell(Atom value) {
  return emit({.op = Op::MutableBlock, .operands = {value}});
}

Atom Builder::readCell(Atom cell) {
  return emit({.op = Op::Load, .operands = {cell}});
}

void Builder::writeCell(Atom cell, Atom value) {
  emit({.op = Op::Store, .operands = {cell, value}});
}

Atom Builder::getGlobal(GlobalId global) {
  return emit({Op::GetGlobal, indexOf(global)});
}

void Builder::setGlobal(GlobalId global, Atom value) {
  emit({Op::SetGlobal, indexOf(global), 0, {value}});
}

Atom Builder::call(FunctionId function, Atoms arguments) {
  return emit({Op::Call, indexOf(function), 0, std::move(arguments)});
}

Atom Builder::closure(FunctionId function, Atoms captured) {
  return emit({Op::Closure, indexOf(function), 0, std::move(captured)});
}

Atom Builder::apply(Atom closure, const Atoms &arguments) {
  Atoms operands = {closure};
  operands.insert(operands.end(), arguments.begin(), arguments.end());
  return emit({.op = Op::Apply, .operands = std::move(operands)});
}

void Builder::locate(SiteId site) { emit({Op::Locate, indexOf(site)}); }

void Builder::count(CounterId counter) {
  if (module.reportsStats)
    emit({Op::Count, indexOf(counter)});
}

void Builder::ret(Atom value) {
  function().blocks[current].exit = {Exit::Kind::Return, {value}};
}

void Builder::jump(BlockId target, Atoms arguments) {
  function().blocks[current].exit = {Exit::Kind::Jump, std::move(arguments),
                                     target};
}

void Builder::branch(Atom condition, BlockId ifTrue, BlockId ifFalse) {
  switchOn(condition, {{Arm::Kind::Immediate, 0, ifFalse},
                       {Arm::Kind::Immediate, 1, ifTrue}});
}

void Builder::switchOn(Atom scrutinee, std::vector<Arm> arms) {
  if (arms.empty())
    return unreachable();
  for (Arm &arm : arms)
    arm.target = function().blocks.add(
        {.exit = {.kind = Exit::Kind::Jump, .target = arm.target}});
  function().blocks[current].exit = {
      Exit::Kind::Switch, {scrutinee}, {}, std::move(arms)};
}

void Builder::unreachable() { function().blocks[current].exit = {}; }

} // namespace subsume::code
