#include "typecheck/shared/Operators.h"

#include "ir/core/Builtins.h"

namespace subsume {

using core::Primitive;

core::Constant constantOf(core::Program &program,
                          const syntax::Literal &literal) {
  switch (literal.kind) {
  case syntax::LiteralKind::Int:
    return literal.integer;
  case syntax::LiteralKind::Real:
    return literal.real;
  case syntax::LiteralKind::Bool:
    return literal.boolean;
  case syntax::LiteralKind::String:
    return program.text(literal.string);
  case syntax::LiteralKind::Unit:
    break;
  }
  return {};
}

Primitive primitiveOf(syntax::Operator op) {
  using syntax::Operator;
  static constexpr std::pair<Operator, Primitive> primitives[] = {
      {Operator::Equal, Primitive::Equal},
      {Operator::NotEqual, Primitive::NotEqual},
      {Operator::Less, Primitive::Less},
      {Operator::LessEqual, Primitive::LessEqual},
      {Operator::Greater, Primitive::Greater},
      {Operator::GreaterEqual, Primitive::GreaterEqual},
      {Operator::Concat, Primitive::Concatenate},
      {Operator::Add, Primitive::Add},
      {Operator::Subtract, Primitive::Subtract},
      {Operator::Multiply, Primitive::Multiply},
      {Operator::Divide, Primitive::Divide},
      {Operator::Remainder, Primitive::Remainder}};
  for (auto [written, primitive] : primitives)
    if (written == op)
      return primitive;
  internalError("an operator is no primitive");
}

TypeList operandTypesOf(Primitive primitive) {
  static constexpr TypeId order[] = {intType, realType, stringType, boolType};
  TypeList all = order;
  switch (primitive) {
  case Primitive::Remainder:
    return all.first(1);
  case Primitive::Concatenate:
    return all.subspan(2, 1);
  case Primitive::Equal:
  case Primitive::NotEqual:
    return all;
  case Primitive::Less:
  case Primitive::LessEqual:
  case Primitive::Greater:
  case Primitive::GreaterEqual:
    return all.first(3);
  default:
    return all.first(2);
  }
}

TypeId resultTypeOf(Primitive primitive, TypeId operandType) {
  return core::isComparison(primitive) ? boolType : operandType;
}

core::OperandKind operandKindOf(TypeId operandType) {
  using enum core::OperandKind;
  return operandType == intType      ? Int
         : operandType == realType   ? Real
         : operandType == stringType ? String
                                     : Bool;
}

} // namespace subsume
