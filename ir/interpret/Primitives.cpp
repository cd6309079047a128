#include "ir/interpret/Primitives.h"

#include <istream>
#include <ostream>

namespace subsume::interpreter {

using namespace core;
using namespace values;

namespace {

Value natToInt(Value nat) {
  int64_t count = 0;
  for (; !nat.isInteger() && nat.as(Kind::Data).size != 0;
       nat = nat.object()[0])
    ++count;
  return Value::integer(count + (nat.isInteger() ? nat.asInteger() : 0));
}

} // namespace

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
  if (isPure(operation.primitive))
    return performPure(heap, operation, operands);
  Value first = operands.empty() ? Value() : operands[0];
  switch (operation.primitive) {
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
  default:
    internalError("only the machine can jump");
  }
}

} // namespace subsume::interpreter
