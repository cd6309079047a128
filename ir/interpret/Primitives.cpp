#include "ir/interpret/Primitives.h"

#include "ir/core/OverflowNote.h"
#include "runtime/Numbers.h"

#include <cmath>
#include <compare>
#include <fmt/core.h>
#include <istream>
#include <iterator>
#include <ostream>

namespace subsume::interpreter {

using namespace core;

namespace {

constexpr int64_t intLimit = int64_t{1} << 62;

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

Value parseInt(std::string_view text, Value fallback) {
  return Value::integer(
      runtime::parseInt(text.data(), text.size(), fallback.asInteger()));
}

Value natToInt(Value nat) {
  int64_t count = 0;
  for (; !nat.isInteger() && nat.as(Kind::Data).size != 0;
       nat = nat.object()[0])
    ++count;
  return Value::integer(count + (nat.isInteger() ? nat.asInteger() : 0));
}

} // namespace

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

Value Primitives::calculate(const Operation &operation, Value left,
                            Value right) {
  if (worksOnInts(operation.operandKind, left, right))
    return calculateInts(operation, left.asInteger(), right.asInteger());
  return heap.real(
      calculateReals(operation.primitive, left.asNumber(), right.asNumber()));
}

Value Primitives::natOfInt(TypeId nat, int64_t n) {
  n = std::max<int64_t>(n, 0);
  const Datatype &datatype = *findDatatype(types, nat);
  if (datatype.isMachineInteger)
    return Value::integer(n);
  heap.requireRoom(std::min(n, intLimit / 16) * 2 * sizeof(Value));
  Value result =
      heap.make(Kind::Data, datatype.constructors[0].name.index(), {});
  for (; n > 0; --n)
    result =
        heap.make(Kind::Data, datatype.constructors[1].name.index(), {result});
  return result;
}

Value Primitives::readInput() {
  if (input.isInteger()) {
    options.output->flush();
    std::string text, block(size_t{1} << 16, '\0');
    while (*options.input) {
      options.input->read(block.data(), std::ssize(block));
      text.append(block, 0, options.input->gcount());
      heap.requireRoom(text.size());
    }
    input = heap.string(text);
  }
  return input;
}

const std::string *Primitives::argument(Value position) const {
  int64_t n = position.asInteger();
  bool exists = 1 <= n && n <= std::ssize(options.arguments);
  return exists ? &options.arguments[n - 1] : nullptr;
}

Value Primitives::perform(const Operation &operation,
                          std::span<const Value> operands) {
  Value first = operands.empty() ? Value() : operands[0];
  switch (operation.primitive) {
  case Primitive::Add:
  case Primitive::Subtract:
  case Primitive::Multiply:
  case Primitive::Divide:
  case Primitive::Remainder:
    return calculate(operation, first, operands[1]);
  case Primitive::Negate:
    return calculate(operation, Value::integer(0), first);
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
  case Primitive::ArgInt:
    return argument(first) ? parseInt(*argument(first), operands[1])
                           : operands[1];
  case Primitive::ArgString:
    return argument(first) ? heap.string(*argument(first)) : operands[1];
  case Primitive::Input:
    return readInput();
  case Primitive::NatOfInt:
    return natOfInt(operation.type, first.asInteger());
  case Primitive::NatToInt:
    return natToInt(first);
  case Primitive::NewCell:
    return heap.make(Kind::Data, 0, {first});
  case Primitive::ReadCell:
    return first.as(Kind::Data)[0];
  case Primitive::WriteCell:
    first.as(Kind::Data)[0] = operands[1];
    return {};
  case Primitive::Escape:
  case Primitive::Exit:
    break;
  }
  internalError("only the machine can jump");
}

} // namespace subsume::interpreter
