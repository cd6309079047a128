#include "ir/lower/Operations.h"

#include "ir/core/OverflowNote.h"

namespace subsume::lowering {

using core::OperandKind;
using core::Operation;
using core::Primitive;

namespace {

struct Operator {
  Op onInts, onReals;
  bool compares = false, swaps = false;
};

std::optional<Operator> operatorOf(Primitive primitive) {
  switch (primitive) {
  case Primitive::Add:
    return Operator{Op::IntAdd, Op::RealAdd};
  case Primitive::Subtract:
    return Operator{Op::IntSub, Op::RealSub};
  case Primitive::Negate:
    return Operator{Op::IntSub, Op::RealNeg};
  case Primitive::Multiply:
    return Operator{Op::IntMul, Op::RealMul};
  case Primitive::Divide:
    return Operator{Op::IntDiv, Op::RealDiv};
  case Primitive::Remainder:
    return Operator{Op::IntRem, Op::IntRem};
  case Primitive::Equal:
    return Operator{Op::IntEq, Op::RealEq, true};
  case Primitive::NotEqual:
    return Operator{Op::IntNe, Op::RealNe, true};
  case Primitive::Less:
    return Operator{Op::IntLt, Op::RealLt, true};
  case Primitive::LessEqual:
    return Operator{Op::IntLe, Op::RealLe, true};
  case Primitive::Greater:
    return Operator{Op::IntLt, Op::RealLt, true, true};
  case Primitive::GreaterEqual:
    return Operator{Op::IntLe, Op::RealLe, true, true};
  default:
    return std::nullopt;
  }
}

/// The primitives that are one instruction.
Op instructionOf(Primitive primitive) {
  static const std::map<Primitive, Op> instructions = {
      {Primitive::Concatenate, Op::StringConcat},
      {Primitive::ToReal, Op::IntToReal},
      {Primitive::Floor, Op::RealFloor},
      {Primitive::Sqrt, Op::RealSqrt},
      {Primitive::ShowInt, Op::ShowInt},
      {Primitive::ShowReal, Op::ShowReal},
      {Primitive::ParseInt, Op::ParseInt},
      {Primitive::StrLength, Op::StringLength},
      {Primitive::StrAt, Op::StringAt},
      {Primitive::StrSub, Op::StringSub},
      {Primitive::ArgInt, Op::ArgInt},
      {Primitive::ArgString, Op::ArgString},
      {Primitive::Exit, Op::Leave}};
  return instructions.at(primitive);
}

const Atom zero = Atom::integer(0), one = Atom::integer(1);

} // namespace

Atom Operations::perform(Builder &builder, const Operation &operation,
                         Atoms operands) {
  if (operatorOf(operation.primitive))
    return operation.operandKind == OperandKind::Dynamic
               ? operateByTags(builder, operation, operands)
               : operate(builder, operation, operation.operandKind,
                         std::move(operands));
  switch (operation.primitive) {
  case Primitive::Not:
    return builder.primitive(Op::IntEq, {operands[0], zero});
  case Primitive::Input:
    return builder.primitive(Op::Input, {});
  case Primitive::NatOfInt:
    return natOfInt(builder, operation.type, operands[0]);
  case Primitive::NatToInt:
    return natToInt(builder, operation.operands[0]->type, operands[0],
                    output.site(operation.span));
  case Primitive::NewCell:
    return builder.newCell(operands[0]);
  case Primitive::ReadCell:
    return builder.readCell(operands[0]);
  case Primitive::WriteCell:
    builder.writeCell(operands[0], operands[1]);
    return {};
  case Primitive::Escape:
    return escape(builder, operands[0]);
  default:
    return builder.primitive(instructionOf(operation.primitive),
                             std::move(operands), output.site(operation.span));
  }
}

Atom Operations::operate(Builder &builder, const Operation &operation,
                         OperandKind kind, Atoms operands) {
  Operator how = *operatorOf(operation.primitive);
  if (how.swaps)
    std::swap(operands[0], operands[1]);
  if (kind == OperandKind::Real)
    return builder.primitive(how.onReals, std::move(operands));
  if (kind == OperandKind::String)
    operands = {builder.primitive(Op::StringCompare, operands), zero};
  if (operation.primitive == Primitive::Negate)
    operands.insert(operands.begin(), zero);
  code::SiteId site =
      how.compares ? code::SiteId{}
                   : output.site(operation.span, core::overflowNote(operation));
  return builder.primitive(how.onInts, std::move(operands), site);
}

Atom Operations::operateByTags(Builder &builder, const Operation &operation,
                               const Atoms &operands) {
  BlockId boxed = builder.newBlock(), done = builder.newBlock(1);
  auto finishAt = [&](OperandKind kind) {
    builder.jump(done, {operate(builder, operation, kind, operands)});
  };
  for (Atom operand : operands)
    require(builder, builder.primitive(Op::IsInt, {operand}), boxed);
  finishAt(OperandKind::Int);
  builder.enter(boxed);
  if (operatorOf(operation.primitive)->compares) {
    BlockId numbers = builder.newBlock();
    require(builder, builder.primitive(Op::IsString, {operands[0]}), numbers);
    finishAt(OperandKind::String);
    builder.enter(numbers);
  }
  finishAt(OperandKind::Real);
  builder.enter(done);
  return builder.blockParam(done, 0);
}

bool Operations::canAttempt(const Operation &operation) {
  return operatorOf(operation.primitive) &&
         operation.operandKind != OperandKind::Real &&
         operation.operandKind != OperandKind::String;
}

Atom Operations::attempt(Builder &builder, const Operation &operation,
                         const Atoms &operands, BlockId otherwise) {
  auto requireLess = [&](Atom low, Atom high) {
    require(builder, builder.primitive(Op::IntLt, {low, high}), otherwise);
  };
  Primitive primitive = operation.primitive;
  if (primitive == Primitive::Divide || primitive == Primitive::Remainder) {
    requireLess(zero, operands[1]);
  } else if (!operatorOf(primitive)->compares) {
    int64_t bound = int64_t{1} << (primitive == Primitive::Multiply ? 31 : 61);
    for (Atom operand : operands) {
      requireLess(Atom::integer(-bound), operand);
      requireLess(operand, Atom::integer(bound));
    }
  }
  return operate(builder, operation, OperandKind::Int, operands);
}

Atom Operations::natOfInt(Builder &builder, TypeId nat, Atom count) {
  if (layout.isMachineInteger(nat))
    return choose(
        builder, builder.primitive(Op::IntLt, {count, zero}),
        [&] { return zero; }, [&] { return count; });
  std::vector<Alternative> constructors = layout.alternatives(nat);
  uint32_t successor = *layout.tagOf(nat, constructors[1].name);
  FunctionId add =
      output.helper("ofInt", 2, [&](Builder &body, FunctionId self) {
        BlockId done = body.newBlock();
        require(body, body.primitive(Op::IntLt, {zero, body.param(0)}), done);
        Atom fewer = body.primitive(Op::IntSub, {body.param(0), one});
        body.ret(
            body.call(self, {fewer, body.block(successor, {body.param(1)})}));
        body.enter(done);
        body.ret(body.param(1));
      });
  return builder.call(
      add,
      {count, builder.block(*layout.tagOf(nat, constructors[0].name), {})});
}

Atom Operations::natToInt(Builder &builder, TypeId nat, Atom value,
                          code::SiteId site) {
  if (layout.isMachineInteger(nat))
    return value;
  uint32_t successor = *layout.tagOf(nat, layout.alternatives(nat)[1].name);
  FunctionId count =
      output.helper("toInt", 2, [&](Builder &body, FunctionId self) {
        BlockId more = body.newBlock();
        require(body, body.primitive(Op::IsInt, {body.param(0)}), more);
        body.ret(body.param(1));
        body.enter(more);
        Atom rest = body.field(body.param(0), successor, 0);
        Atom total = body.primitive(Op::IntAdd, {body.param(1), one}, site);
        body.ret(body.call(self, {rest, total}));
      });
  return builder.call(count, {value, zero});
}

/// The body takes its label as the evaluation order holds any argument.
Atom Operations::escape(Builder &builder, Atom body) {
  FunctionId enter =
      output.helper("escape", 2, [&](Builder &inner, FunctionId) {
        Atom label = delays.hold(inner, {inner.param(1)});
        inner.ret(inner.apply(inner.param(0), {label}));
      });
  return builder.primitive(Op::Escape, {builder.closure(enter, {body})});
}

} // namespace subsume::lowering
