// The values that the bundled libraries `overloading` (Pierce 7.3, 7.4) and
// `forsythe` (7.2) assume, as core terms. Both libraries run with explicit
// coercions, and `forsythe` by name: to evaluate a command is to run it.
#pragma once

#include "ir/core/Program.h"
#include "typecheck/pierce/Bounds.h"

namespace subsume::pierce {

/// The value for `assume name : type` in a bundled library.
const core::Term *primitiveTerm(core::Program &program, BoundEvidence &evidence,
                                Symbol name, Span span, TypeId type);

} // namespace subsume::pierce
