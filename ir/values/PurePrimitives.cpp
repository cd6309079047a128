#include "ir/values/PurePrimitives.h"

#include "base/Numbers.h"
#include "ir/core/OverflowNote.h"

#include <cmath>
#include <compare>
#include <fmt/core.h>
#include <iterator>

namespace subsume::values {

using namespace core;

namespace {

Value calculateInts(const Operation &operation, int64_t a, int64_t b) {
  int64_t result = 0;
  switch (operation.primitive) {
  case Primitive::Add:
    result = a + b;
    break;
  case Primitive::Subtract:
  case Primitive::Negate:
    result = a - b;
    break;
  case Primitive::Multiply:
    if (__builtin_mul_overflow(a, b, &result))
      result = intLimit;
    break;
  default:
    if (b == 0)
      throw Failure{"division by zero", operation.span};
    result = operation.primitive == Primitive::Divide ? a / b : a % b;
  }
  return checkedInteger(result, operation.span, overflowNote(operation));
}

double calculateReals(Primitive primitive, double a, double b) {
  switch (primitive) {
  case Primitive::Add:
    return a + b;
  case Primitive::Subtract:
    return a - b;
  case Primitive::Negate:
    return -b;
  case Primitive::Multiply:
    return a * b;
  default:
    return a / b;
  }
}

bool worksOnInts(OperandKind kind, Value left, Value right) {
  return kind != OperandKind::Real && left.isInteger() && right.isInteger();
}

bool compare(const Operation &operation, Value left, Value right) {
  std::partial_ordering order = std::partial_ordering::unordered;
  if (worksOnInts(operation.operandKind, left, right))
    order = left.asInteger() <=> right.asInteger();
  else if (left.is(Kind::String))
    order = left.asString() <=> right.asString();
  else
    order = left.asNumber() <=> right.asNumber();
  switch (operation.primitive) {
  case Primitive::Equal:
    return std::is_eq(order);
  case Primitive::NotEqual:
    return std::is_neq(order);
  case Primitive::Less:
    return std::is_lt(order);
  case Primitive::LessEqual:
    return std::is_lteq(order);
  case Primitive::Greater:
    return std::is_gt(order);
  default:
    return std::is_gteq(order);
  }
}

Value floorOf(double real, Span span) {
  bool fits = std::fabs(real) <= static_cast<double>(intLimit);
  return checkedInteger(
      fits ? static_cast<int64_t>(std::floor(real)) : intLimit, span);
}

std::string_view substring(Value string, int64_t start, int64_t length,
                           Span span) {
  std::string_view text = string.asString();
  if (start < 0 || length < 0 || start + length > std::ssize(text))
    throw Failure{"string index out of range", span};
  return text.substr(start, length);
}

Value calculate(Heap &heap, const Operation &operation, Value left,
                Value right) {
  if (worksOnInts(operation.operandKind, left, right))
    return calculateInts(operation, left.asInteger(), right.asInteger());
  return heap.real(
      calculateReals(operation.primitive, left.asNumber(), right.asNumber()));
}

} // namespace

Value parseInt(std::string_view text, Value fallback) {
  return Value::integer(
      base::parseInt(text.data(), text.size(), fallback.asInteger()));
}

Value checkedInteger(int64_t n, Span span, const char *note) {
  if (n < -intLimit || n >= intLimit)
    throw Failure{std::string("integer overflow") + note, span};
  return Value::integer(n);
}

const Datatype *findDatatype(const TypeStore &types, TypeId type) {
  if (types.is(type, TypeKind::Staged))
    type = types.operands(type)[0];
  return types.is(type, TypeKind::Data) ? &types.datatypeOf(type) : nullptr;
}

std::string showReal(double real) {
  if (std::isnan(real))
    return "nan";
  std::string text = fmt::format("{}", real);
  bool looksWhole = text.find_first_not_of("-0123456789") == std::string::npos;
  return looksWhole ? text + ".0" : text;
}

Value performPure(Heap &heap, const Operation &operation,
                  std::span<const Value> operands) {
  Value first = operands.empty() ? Value() : operands[0];
  switch (operation.primitive) {
  case Primitive::Add:
  case Primitive::Subtract:
  case Primitive::Multiply:
  case Primitive::Divide:
  case Primitive::Remainder:
    return calculate(heap, operation, first, operands[1]);
  case Primitive::Negate:
    return calculate(heap, operation, Value::integer(0), first);
  case Primitive::Equal:
  case Primitive::NotEqual:
  case Primitive::Less:
  case Primitive::LessEqual:
  case Primitive::Greater:
  case Primitive::GreaterEqual:
    return Value::integer(compare(operation, first, operands[1]));
  case Primitive::Concatenate:
    return heap.string(first.asString(), operands[1].asString());
  case Primitive::Not:
    return Value::integer(first.asInteger() == 0);
  case Primitive::ToReal:
    return heap.real(first.asNumber());
  case Primitive::Floor:
    return floorOf(first.asNumber(), operation.span);
  case Primitive::Sqrt:
    return heap.real(std::sqrt(first.asNumber()));
  case Primitive::ShowInt:
    return heap.string(std::to_string(first.asInteger()));
  case Primitive::ShowReal:
    return heap.string(showReal(first.asNumber()));
  case Primitive::ParseInt:
    return parseInt(first.asString(), operands[1]);
  case Primitive::StrLength:
    return Value::integer(std::ssize(first.asString()));
  case Primitive::StrAt:
    return Value::integer(static_cast<unsigned char>(
        substring(first, operands[1].asInteger(), 1, operation.span)[0]));
  case Primitive::StrSub:
    return heap.string(substring(first, operands[1].asInteger(),
                                 operands[2].asInteger(), operation.span));
  default:
    internalError("a primitive that is not pure has no value of its own");
  }
}

} // namespace subsume::values
