#include "ir/code/Code.h"

namespace subsume::code {

bool BasicBlock::endsInTailCall() const {
  if (exit.kind != Exit::Kind::Return || instructions.empty())
    return false;
  const Instruction &last = instructions.back();
  if ((last.op != Op::Call && last.op != Op::Apply) ||
      last.resultCount != exit.operands.size())
    return false;
  for (uint32_t n = 0; n < last.resultCount; ++n)
    if (exit.operands[n] != Atom(last.resultAt(n)))
      return false;
  return true;
}

Rep Function::repOf(Atom atom) const {
  if (atom.isVar())
    return vars[atom.var()];
  return atom.isInt() ? Rep::Int : atom.isReal() ? Rep::Real : Rep::Pointer;
}

} // namespace subsume::code
