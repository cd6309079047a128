// The untyped meaning of `fmeet` (Pierce 5.1): types, `for`, ascriptions and
// probes are dropped, and each phrase is compiled once, whatever its typings.
#pragma once

#include "typecheck/pierce/Phrase.h"

namespace subsume::pierce {

/// `phrase` must have been synthesized.
const core::Term *erase(core::Program &program, const Phrase &phrase);
/// The bindings of a LetRec.
std::vector<core::Binding> eraseGroup(core::Program &program,
                                      const Phrase &group);

// These are the same with explicit coercions.

/// Gives `binder` a new core variable, which its uses then name.
core::VariableId declareVariable(core::Program &program, Binder &binder,
                                 TypeId type);
const core::Term *variableTerm(core::Program &program, const Phrase &variable);
const core::Term *operatorTerm(core::Program &program, const Phrase &phrase,
                               core::OperandKind kind, TypeId type,
                               const std::vector<const core::Term *> &operands);

} // namespace subsume::pierce
