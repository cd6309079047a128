#include "ir/optimize/Fold.h"

namespace subsume::code {

namespace {

std::optional<Atom> ifInRange(int64_t value) {
  if (value < minInt || value > maxInt)
    return std::nullopt;
  return Atom::integer(value);
}

std::optional<Atom> foldInts(Op op, int64_t a, int64_t b) {
  int64_t product = 0;
  switch (op) {
  case Op::IntAdd:
    return ifInRange(a + b);
  case Op::IntSub:
    return ifInRange(a - b);
  case Op::IntMul:
    return __builtin_mul_overflow(a, b, &product) ? std::nullopt
                                                  : ifInRange(product);
  case Op::IntDiv:
    return b == 0 ? std::nullopt : ifInRange(a / b);
  case Op::IntRem:
    return b == 0 ? std::nullopt : ifInRange(a % b);
  case Op::IntEq:
    return Atom::integer(a == b);
  case Op::IntNe:
    return Atom::integer(a != b);
  case Op::IntLt:
    return Atom::integer(a < b);
  case Op::IntLe:
    return Atom::integer(a <= b);
  case Op::IntToReal:
    return Atom::unboxed(static_cast<double>(a));
  default:
    return std::nullopt;
  }
}

std::optional<Atom> foldReals(Op op, double a, double b) {
  switch (op) {
  case Op::RealAdd:
    return Atom::unboxed(a + b);
  case Op::RealSub:
    return Atom::unboxed(a - b);
  case Op::RealMul:
    return Atom::unboxed(a * b);
  case Op::RealDiv:
    return Atom::unboxed(a / b);
  case Op::RealNeg:
    return Atom::unboxed(-a);
  default:
    return std::nullopt;
  }
}

} // namespace

std::optional<Atom> fold(const Module &module, const Instruction &instruction) {
  Op op = instruction.op;
  Atom a = instruction.operands.front(), b = instruction.operands.back();
  if (op == Op::Copy)
    return a;
  if (a.isInt() && b.isInt())
    return foldInts(op, a.bits, b.bits);
  if (a.isReal() && b.isReal())
    return foldReals(op, a.real(), b.real());
  if (op == Op::StringLength && a.isStatic())
    return Atom::integer(
        static_cast<int64_t>(module.statics[a.staticId()].text.size()));
  Atom neutral = Atom::integer(op == Op::IntMul ? 1 : 0);
  if ((op == Op::IntAdd || op == Op::IntMul) && a == neutral)
    return b;
  if ((op == Op::IntAdd || op == Op::IntMul || op == Op::IntSub) &&
      b == neutral)
    return a;
  return std::nullopt;
}

} // namespace subsume::code
