// The types of operators and built-in functions.

#include "ir/core/Builtins.h"
#include "ir/verify/TermRules.h"

namespace subsume::verify {
namespace {

using core::OperandKind;
using core::Primitive;

struct Signature {
  std::vector<TypeId> params;
  TypeId result;
};

Signature operatorSignature(const Judge &judge, Primitive primitive,
                            OperandKind kind) {
  judge.require(kind != OperandKind::Dynamic,
                "an operator's type is left to the run");
  // In the order of OperandKind.
  constexpr TypeId operandTypes[] = {intType, realType, stringType, boolType};
  TypeId type = operandTypes[static_cast<size_t>(kind)];
  auto at = [&](bool isAllowed, size_t arity, TypeId result) {
    judge.require(isAllowed, "an operator does not work at this type");
    return Signature{std::vector(arity, type), result};
  };
  bool isNumber = type == intType || type == realType;
  switch (primitive) {
  case Primitive::Add:
  case Primitive::Subtract:
  case Primitive::Multiply:
  case Primitive::Divide:
    return at(isNumber, 2, type);
  case Primitive::Remainder:
    return at(type == intType, 2, type);
  case Primitive::Negate:
    return at(isNumber, 1, type);
  case Primitive::Equal:
  case Primitive::NotEqual:
    return at(true, 2, boolType);
  case Primitive::Concatenate:
    return at(type == stringType, 2, type);
  default:
    return at(type != boolType, 2, boolType);
  }
}

/// The library's Nat: a constant, and then a constructor of one Nat.
TypeId requireNat(Judge &judge, TypeId type) {
  TypeId nat = judge.requireKind(type, TypeKind::Data, "the type of a Nat");
  std::vector<Symbol> tags = judge.tagsOf(nat);
  judge.require(tags.size() == 2 && judge.payloadsOf(nat, tags[0])->empty() &&
                    *judge.payloadsOf(nat, tags[1]) == std::vector{nat},
                "a datatype is taken for Nat");
  return nat;
}

Signature signatureOf(Judge &judge, const core::Operation &operation,
                      TypeList operands) {
  if (core::isOperator(operation.primitive))
    return operatorSignature(judge, operation.primitive, operation.operandKind);
  for (const core::Builtin &builtin : core::builtins())
    if (builtin.primitive == operation.primitive)
      return {builtin.params, builtin.result};
  judge.require(!operands.empty(), "an operation has no operand");
  switch (operation.primitive) {
  case Primitive::NatOfInt:
    return {{intType}, requireNat(judge, operation.type)};
  case Primitive::NatToInt:
    return {{requireNat(judge, operands[0])}, intType};
  default:
    // Cells and labels have no types of their own. Only the primitives of
    // Forsythe make them, and those are taken at their word.
    judge.require(judge.program.semantics.order == EvaluationOrder::ByName,
                  "a cell or a label occurs outside Forsythe");
    return {{operands.begin(), operands.end()}, operation.type};
  }
}

} // namespace

TypeId resultOf(Judge &judge, const core::Operation &operation,
                TypeList operands) {
  Signature signature = signatureOf(judge, operation, operands);
  judge.require(operands.size() == signature.params.size(),
                "an operation has the wrong number of operands");
  for (size_t i = 0; i < operands.size(); ++i)
    judge.requireSame(operands[i], signature.params[i],
                      "the type of an operand");
  return signature.result;
}

} // namespace subsume::verify
