// Literals and operators, which all calculi type alike.
#pragma once

#include "frontend/Syntax.h"
#include "ir/core/Program.h"

namespace subsume {

core::Constant constantOf(core::Program &program,
                          const syntax::Literal &literal);

/// The primitive of an arithmetic, comparison or string operator.
core::Primitive primitiveOf(syntax::Operator op);
/// The types at which it works, in the order to try them.
TypeList operandTypesOf(core::Primitive primitive);
TypeId resultTypeOf(core::Primitive primitive, TypeId operandType);
core::OperandKind operandKindOf(TypeId operandType);

} // namespace subsume
