// Writes one function of the IR, instruction by instruction.
//
//   FunctionId abs = declareFunction(module, "abs", 1);
//   Builder b(module, abs);
//   BlockId negative = b.newBlock(), done = b.newBlock(1);
//   BlockId other = b.newBlock();
//   b.branch(b.primitive(Op::IntLt, {b.param(0), Atom::integer(0)}),
//            negative, other);
//   b.enter(negative);
//   b.jump(done, {b.primitive(Op::IntSub, {Atom::integer(0), b.param(0)},
//   at)}); b.enter(other); b.jump(done, {b.param(0)}); b.enter(done);
//   b.ret(b.blockParam(done, 0));
//
// Any number of builders may be open at once. Blocks may be made and filled in
// any order, and may be left unused; jumps must not form a cycle, and a
// variable must be defined on every path to its use. For a tail call, `ret` the
// result of a `call` or `apply` straight away. Every atom that these methods
// take or give is a boxed value, and any size of anything is accepted.
#pragma once

#include "ir/code/Code.h"

#include <string>
#include <vector>

namespace subsume::code {

/// Adds a function whose body is still to be written. The parameters of a
/// lambda are the variables that it captures, then its own.
FunctionId declareFunction(Module &module, std::string name, size_t arity);

class Builder {
public:
  /// Starts in the function's entry block.
  Builder(Module &module, FunctionId function)
      : module(module), functionId(function) {}

  Atom param(size_t n) const { return blockParam(BlockId{}, n); }

  BlockId newBlock(size_t paramCount = 0);
  Atom blockParam(BlockId block, size_t n) const;
  /// Instructions go to the end of `block` from now on.
  void enter(BlockId block) { current = block; }
  BlockId currentBlock() const { return current; }

  Atom real(double value);
  Atom string(std::string text) { return module.addString(std::move(text)); }

  /// An operation on integers, Reals or strings, an output, or one of Delay,
  /// Ready, Force, Peek, Escape and Leave. A Real operand may be an Int
  /// underneath, and a Real result never is. `site` is for those that can fail.
  Atom primitive(Op op, Atoms operands, SiteId site = {});

  /// A tuple (say, with tag 0) or a constructor. With no fields it is the
  /// immediate `tag`. One tag may be used with several numbers of fields.
  Atom block(uint32_t tag, Atoms fields);
  /// `tag` must be the tag that `block` has. Fields count from 0.
  Atom field(Atom block, uint32_t tag, uint32_t index);
  /// A record whose fields are found by label, in constant time.
  Atom record(ShapeId shape, Atoms fields);
  Atom select(Atom record, LabelId label);

  Atom newCell(Atom value);
  Atom readCell(Atom cell);
  void writeCell(Atom cell, Atom value);
  Atom getGlobal(GlobalId global);
  void setGlobal(GlobalId global, Atom value);

  Atom call(FunctionId function, Atoms arguments);
  Atom closure(FunctionId function, Atoms captured);
  /// Takes at least one argument.
  Atom apply(Atom closure, const Atoms &arguments);

  /// Call it before each top-level declaration that runs.
  void locate(SiteId site);
  /// Does nothing unless Module::reportsStats is set.
  void count(CounterId counter);

  // Each of these ends the current block.
  void ret(Atom value);
  void jump(BlockId target, Atoms arguments = {});
  /// The targets of `branch` and `switchOn` have no parameters. They may be
  /// shared with other arms and jumps.
  void branch(Atom condition, BlockId ifTrue, BlockId ifFalse);
  /// On an Int, a Bool, or a constructor with or without fields. No two arms
  /// have the same kind and key, and a Default comes last. May have no arms.
  void switchOn(Atom scrutinee, std::vector<Arm> arms);
  void unreachable();

  // For passes.
  /// Appends an instruction with one new result, held as its operation says.
  Var emit(Instruction instruction);
  /// Appends an instruction that has its results already.
  void append(Instruction instruction);
  Function &function() const { return module.functions[functionId]; }

private:
  Module &module;
  FunctionId functionId;
  BlockId current{};
};

} // namespace subsume::code
