#include "ir/lower/Delays.h"

namespace subsume::lowering {

Atom Delays::suspend(Builder &builder, Atom closure) const {
  return sharesResults() ? builder.primitive(Op::Delay, {closure})
                         : builder.block(plainTag, {closure});
}

Atom Delays::holdPointer(Builder &builder, Atom value) {
  if (!isLazy())
    return value;
  if (sharesResults())
    return builder.primitive(Op::Ready, {value});
  FunctionId constant =
      output.helper("constant", 2,
                    [](Builder &body, FunctionId) { body.ret(body.param(0)); });
  return suspend(builder, builder.closure(constant, {value}));
}

Atom Delays::hold(Builder &builder, Operand operand) {
  Atom atom = operand.atom;
  if (!isLazy() || operand.isHeld || atom.isInt())
    return atom;
  return choose(
      builder, builder.primitive(Op::IsInt, {atom}), [&] { return atom; },
      [&] { return holdPointer(builder, atom); });
}

Atom Delays::run(Builder &builder, Atom thunk) const {
  return sharesResults()
             ? builder.primitive(Op::Force, {thunk})
             : builder.apply(builder.field(thunk, plainTag, 0), {Atom()});
}

Atom Delays::force(Builder &builder, Operand operand) const {
  Atom atom = operand.atom;
  if (!operand.isHeld || atom.isInt())
    return atom;
  return choose(
      builder, builder.primitive(Op::IsInt, {atom}), [&] { return atom; },
      [&] { return run(builder, atom); });
}

void Delays::returnForced(Builder &builder, Operand operand) const {
  Atom atom = operand.atom;
  if (!operand.isHeld || atom.isInt())
    return builder.ret(atom);
  BlockId delayed = builder.newBlock();
  require(builder, builder.primitive(Op::IsInt, {atom}), delayed);
  builder.ret(atom);
  builder.enter(delayed);
  builder.ret(run(builder, atom));
}

Atom Delays::peek(Builder &builder, Operand operand) const {
  Atom atom = operand.atom;
  if (!operand.isHeld || atom.isInt() || !sharesResults())
    return atom;
  return choose(
      builder, builder.primitive(Op::IsInt, {atom}), [&] { return atom; },
      [&] { return builder.primitive(Op::Peek, {atom}); });
}

} // namespace subsume::lowering
