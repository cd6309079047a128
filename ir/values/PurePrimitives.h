// The operators and built-in functions whose result depends on their operands
// alone, so that `ask normal` and the interpreter compute them alike.
#pragma once

#include "ir/core/Terms.h"
#include "ir/values/Heap.h"

namespace subsume::values {

/// An Int is at least `-intLimit`, and below `intLimit`.
constexpr int64_t intLimit = int64_t{1} << 62;

inline bool isPure(core::Primitive primitive) {
  return primitive < core::Primitive::ArgInt;
}
/// Throws a Failure for a run-time error.
Value performPure(Heap &heap, const core::Operation &operation,
                  std::span<const Value> operands);

/// Fails at `span` if `n` is no Int.
Value checkedInteger(int64_t n, Span span, const char *note = "");
Value parseInt(std::string_view text, Value fallback);
std::string showReal(double real);

/// The datatype of a Data or Staged type; null for any other type.
const Datatype *findDatatype(const TypeStore &types, TypeId type);

} // namespace subsume::values
