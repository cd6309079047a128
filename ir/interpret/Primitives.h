// The built-in functions, with those that read the program's arguments, its
// input or a cell.
#pragma once

#include "ir/interpret/Interpret.h"
#include "ir/interpret/Values.h"
#include "ir/values/PurePrimitives.h"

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
  Value natOfInt(TypeId nat, int64_t n);
  Value readInput();
  const std::string *argument(Value position) const;

  const TypeStore &types;
  Heap &heap;
  const InterpretOptions &options;
};

} // namespace subsume::interpreter
