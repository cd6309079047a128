#include "ir/code/Op.h"

#include <array>

namespace subsume::code {

namespace {

constexpr OpInfo describe(Op op) {
  using enum Effect;
  using enum Rep;
  constexpr int many = OpInfo::variadic;
  auto onReals = [](std::string_view name, int count, Effect effect, Rep result,
                    Subject subject = Subject::None) {
    return OpInfo{name, count, effect, result, subject, true};
  };
  // clang-format off
  switch (op) {
  case Op::IntAdd:          return {"add", 2, MayFail, Int, Subject::Site};
  case Op::IntSub:          return {"sub", 2, MayFail, Int, Subject::Site};
  case Op::IntMul:          return {"mul", 2, MayFail, Int, Subject::Site};
  case Op::IntDiv:          return {"div", 2, MayFail, Int, Subject::Site};
  case Op::IntRem:          return {"rem", 2, MayFail, Int, Subject::Site};
  case Op::IntEq:           return {"eq", 2, None, Int};
  case Op::IntNe:           return {"ne", 2, None, Int};
  case Op::IntLt:           return {"lt", 2, None, Int};
  case Op::IntLe:           return {"le", 2, None, Int};
  case Op::IsInt:           return {"is_int", 1, None, Int};
  case Op::IsString:        return {"is_string", 1, None, Int};
  case Op::RealAdd:         return onReals("real_add", 2, None, Real);
  case Op::RealSub:         return onReals("real_sub", 2, None, Real);
  case Op::RealMul:         return onReals("real_mul", 2, None, Real);
  case Op::RealDiv:         return onReals("real_div", 2, None, Real);
  case Op::RealNeg:         return onReals("real_neg", 1, None, Real);
  case Op::RealSqrt:        return onReals("sqrt", 1, None, Real);
  case Op::RealEq:          return onReals("real_eq", 2, None, Int);
  case Op::RealNe:          return onReals("real_ne", 2, None, Int);
  case Op::RealLt:          return onReals("real_lt", 2, None, Int);
  case Op::RealLe:          return onReals("real_le", 2, None, Int);
  case Op::RealFloor:       return onReals("floor", 1, MayFail, Int, Subject::Site);
  case Op::IntToReal:       return {"to_real", 1, None, Real};
  case Op::BoxReal:         return onReals("box", 1, Allocates, Pointer);
  case Op::UnboxNumber:     return {"unbox", 1, None, Real};
  case Op::StringConcat:    return {"concat", 2, Allocates, Pointer};
  case Op::StringCompare:   return {"compare", 2, None, Int};
  case Op::StringLength:    return {"length", 1, None, Int};
  case Op::StringAt:        return {"byte_at", 2, MayFail, Int, Subject::Site};
  case Op::StringSub:       return {"substring", 3, MayFail, Pointer, Subject::Site};
  case Op::ShowInt:         return {"show_int", 1, Allocates, Pointer};
  case Op::ShowReal:        return onReals("show_real", 1, Allocates, Pointer);
  case Op::ParseInt:        return {"parse_int", 2, None, Int};
  case Op::ArgInt:          return {"arg_int", 2, None, Int};
  case Op::ArgString:       return {"arg_string", 2, Allocates, Pointer};
  case Op::Input:           return {"input", 0, Reads, Pointer};
  case Op::PrintString:     return {"print_string", 1, Acts, Int};
  case Op::PrintQuoted:     return {"print_quoted", 1, Acts, Int};
  case Op::PrintInt:        return {"print_int", 1, Acts, Int};
  case Op::PrintReal:       return onReals("print_real", 1, Acts, Int);
  case Op::Block:           return {"block", many, Allocates, Pointer, Subject::Tag};
  case Op::Field:           return {"field", 1, None, Any, Subject::TagAndIndex};
  case Op::Record:          return {"record", many, Allocates, Any, Subject::Shape};
  case Op::Select:          return {"select", 1, None, Any, Subject::Label};
  case Op::MutableBlock:    return {"mutable", many, Allocates, Pointer, Subject::Tag};
  case Op::Load:            return {"load", 1, Reads, Any, Subject::TagAndIndex};
  case Op::Store:           return {"store", 2, Acts, Int, Subject::TagAndIndex};
  case Op::GetGlobal:       return {"get", 0, None, Any, Subject::Global};
  case Op::SetGlobal:       return {"set", 1, Acts, Int, Subject::Global};
  case Op::Call:            return {"call", many, Acts, Any, Subject::Function};
  case Op::Closure:         return {"closure", many, Allocates, Any, Subject::Function};
  case Op::Apply:           return {"apply", many, Acts, Any};
  case Op::Delay:           return {"delay", 1, Allocates, Pointer};
  case Op::Ready:           return {"ready", 1, Allocates, Pointer};
  case Op::Force:           return {"force", 1, Acts, Any};
  case Op::Peek:            return {"peek", 1, Reads, Any};
  case Op::Escape:          return {"escape", 1, Acts, Int};
  case Op::Leave:           return {"leave", 1, Acts, Int};
  case Op::Locate:          return {"locate", 0, Acts, Int, Subject::Site};
  case Op::Count:           return {"count", 0, Acts, Int, Subject::Counter};
  case Op::Copy:            return {"copy", 1, None, Any};
  case Op::TagOf:           return {"tag_of", 1, None, Int};
  case Op::FieldByColour:   return {"field_by_colour", 1, None, Any, Subject::Index};
  case Op::BlankBlock:      return {"blank", 0, Allocates, Pointer, Subject::TagAndIndex};
  case Op::EscapeCall:      return {"escape_call", 1, Acts, Int, Subject::Function};
  case Op::FailCyclicThunk: return {"fail_cyclic_thunk", 0, Acts, Int};
  }
  // clang-format on
  return {};
}

constexpr auto infos = [] {
  std::array<OpInfo, static_cast<size_t>(Op::FailCyclicThunk) + 1> table{};
  for (size_t op = 0; op < table.size(); ++op)
    table[op] = describe(static_cast<Op>(op));
  return table;
}();

} // namespace

const OpInfo &infoOf(Op op) { return infos[static_cast<size_t>(op)]; }

bool maySpeculate(Op op) {
  // Every 64 bits are some double.
  if (infoOf(op).takesReals)
    return mayDelay(op);
  switch (op) {
  // These only compute on the words, or store them.
  case Op::IntEq:
  case Op::IntNe:
  case Op::IntLt:
  case Op::IntLe:
  case Op::IsInt:
  case Op::IntToReal:
  case Op::ShowInt:
  case Op::Copy:
  case Op::Block:
  case Op::Record:
  case Op::MutableBlock:
  case Op::BlankBlock:
  case Op::Closure:
  case Op::Delay:
  case Op::Ready:
  // No callee sets a global, and one that is not set yet holds 0.
  case Op::GetGlobal:
    return true;
  default:
    return false;
  }
}

bool mayDelay(Op op) {
  Effect effect = infoOf(op).effect;
  return effect == Effect::None || effect == Effect::Allocates;
}

bool mayDrop(Op op) {
  return mayDelay(op) || infoOf(op).effect == Effect::Reads;
}

bool mayShare(Op op) {
  Effect effect = infoOf(op).effect;
  return effect == Effect::None || effect == Effect::MayFail || op == Op::Force;
}

bool mayCollect(Op op) {
  return infoOf(op).effect == Effect::Allocates || op == Op::StringSub ||
         op == Op::EscapeCall || op == Op::Leave;
}

} // namespace subsume::code
