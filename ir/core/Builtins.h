// The built-in functions, which every calculus has in scope at the start.
#pragma once

#include "ir/core/Program.h"

namespace subsume::core {

struct Builtin {
  std::string_view name;
  Primitive primitive;
  std::vector<TypeId> params;
  TypeId result;
};

std::span<const Builtin> builtins();
TypeId typeOf(TypeStore &types, const Builtin &builtin);

/// The curried function for one use of `builtin`. Each use has its own, so
/// that a run-time error is reported where the name was written.
const Term *builtinFunction(Program &program, Span span,
                            const Builtin &builtin);

/// As it is written in a program: `+`, `<=`, `strAt`.
std::string_view spellingOf(Primitive primitive);
/// Whether it is written between or before its operands, not applied to them.
bool isOperator(Primitive primitive);
bool isComparison(Primitive primitive);

} // namespace subsume::core
