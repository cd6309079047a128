// The operators and built-in functions, on the interpreter's values.
#pragma once

#include "ir/interpret/Heap.h"
#include "ir/interpret/Interpret.h"

namespace subsume::interpreter {

class Primitives {
public:
  Primitives(const core::Program &program, Heap &heap,
             const InterpretOptions &options)
      : types(program.types), heap(heap), options(options) {}

  /// Any operation but Escape and Exit, which are the machine's.
  Value perform(const core::Operation &operation,
                std::span<const Value> operands);

  /// The text of the input once it has been read: a root for the collector.
  Value input;

private:
  Value calculate(const core::Operation &operation, Value left, Value right);
  Value natOfInt(TypeId nat, int64_t n);
  Value readInput();
  const std::string *argument(Value position) const;

  const TypeStore &types;
  Heap &heap;
  const InterpretOptions &options;
};

/// Fails at `span` if `n` is no Int.
Value checkedInteger(int64_t n, Span span, const char *note = "");

/// The datatype of a Data or Staged type; null for any other type.
const Datatype *findDatatype(const TypeStore &types, TypeId type);

std::string showReal(double real);

} // namespace subsume::interpreter
