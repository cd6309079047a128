#include "ir/reduce/Literals.h"

#include "ir/core/Builtins.h"
#include "ir/values/PurePrimitives.h"

#include <algorithm>

namespace subsume::reduce {
namespace {

using namespace core;
using values::Heap;

/// A longer string is left as the concatenation that makes it.
constexpr size_t maxStringLength = 1 << 16;

values::Value toValue(Heap &heap, const Constant &constant) {
  if (const auto *text = std::get_if<std::string_view>(&constant))
    return heap.string(*text);
  if (const auto *real = std::get_if<double>(&constant))
    return heap.real(*real);
  if (const auto *integer = std::get_if<int64_t>(&constant))
    return values::Value::integer(*integer);
  return values::Value::integer(constant == Constant(true) ? 1 : 0);
}

bool hasType(const Constant &constant, TypeId type) {
  // In the order of Constant's alternatives.
  constexpr TypeId types[] = {unitType, boolType, intType, realType,
                              stringType};
  TypeId own = types[constant.index()];
  return own == type || (own == intType && type == realType);
}

bool fitOperator(const Operation &operation,
                 std::span<const Constant> operands) {
  auto allAre = [&](OperandKind kind, TypeId type) {
    return (operation.operandKind == kind ||
            operation.operandKind == OperandKind::Dynamic) &&
           std::all_of(
               operands.begin(), operands.end(),
               [&](const Constant &each) { return hasType(each, type); });
  };
  Primitive primitive = operation.primitive;
  bool takesStrings = allAre(OperandKind::String, stringType);
  if (primitive == Primitive::Concatenate)
    return takesStrings;
  bool isEquality =
      primitive == Primitive::Equal || primitive == Primitive::NotEqual;
  return allAre(OperandKind::Int, intType) ||
         (primitive != Primitive::Remainder &&
          allAre(OperandKind::Real, realType)) ||
         (isComparison(primitive) && takesStrings) ||
         (isEquality && allAre(OperandKind::Bool, boolType));
}

bool fit(const Operation &operation, std::span<const Constant> operands) {
  if (isOperator(operation.primitive))
    return fitOperator(operation, operands);
  return std::any_of(builtins().begin(), builtins().end(),
                     [&](const Builtin &builtin) {
                       return builtin.primitive == operation.primitive &&
                              std::equal(operands.begin(), operands.end(),
                                         builtin.params.begin(),
                                         builtin.params.end(), hasType);
                     });
}

/// `ofInt n` is `S (ofInt (n - 1))`, or `Z`.
const Term *unaryNumeral(Program &program, const Operation &operation,
                         int64_t n) {
  const auto &constructors =
      values::findDatatype(program.types, operation.type)->constructors;
  if (n <= 0)
    return program.make(
        Construct{{operation.span, operation.type}, constructors[0].name});
  Operation rest = operation;
  rest.operands = program.list({program.literal(operation.span, n - 1)});
  return program.make(
      Construct{{operation.span, operation.type},
                constructors[1].name,
                program.list<const Term *>({program.make(rest)})});
}

} // namespace

const Term *operateOnLiterals(Program &program, const Operation &operation,
                              std::span<const Constant> operands) {
  Primitive primitive = operation.primitive;
  if (primitive == Primitive::NatOfInt)
    return unaryNumeral(program, operation, std::get<int64_t>(operands[0]));
  if (!values::isPure(primitive) || !fit(operation, operands))
    return nullptr;

  Heap heap(SIZE_MAX);
  std::vector<values::Value> given;
  for (const Constant &operand : operands)
    given.push_back(toValue(heap, operand));
  values::Value result;
  try {
    result = values::performPure(heap, operation, given);
  } catch (const values::Failure &) {
    return nullptr;
  }
  if (result.is(values::Kind::String))
    return result.asString().size() > maxStringLength
               ? nullptr
               : program.literal(operation.span,
                                 program.text(result.asString()));
  if (!result.isInteger())
    return program.literal(operation.span, result.asNumber());
  if (isComparison(primitive) || primitive == Primitive::Not)
    return program.literal(operation.span, result.asInteger() != 0);
  return program.literal(operation.span, result.asInteger());
}

bool areEqual(const Constant &left, const Constant &right) {
  if (std::holds_alternative<double>(left) &&
      std::holds_alternative<int64_t>(right))
    return std::get<double>(left) ==
           static_cast<double>(std::get<int64_t>(right));
  return left == right;
}

} // namespace subsume::reduce
