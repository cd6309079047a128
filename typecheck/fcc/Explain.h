// Proofs and failures for the user, with the rule names of docs/fcc.md.
#pragma once

#include "typecheck/fcc/Forms.h"
#include "typecheck/fcc/Proof.h"
#include "typecheck/shared/Wording.h"

namespace subsume::fcc {

/// The top of the proof, if it is large.
Derivation derivationOf(const TypeStore &types, const Proof &proof);
/// One line for each rule, with its premises indented below it.
std::vector<std::string> linesOf(const Derivation &derivation);

/// The path along the first rule that fitted each goal, and what is wrong at
/// its end.
Mismatch mismatchOf(Forms &forms, const Failure &failure);

/// "`a = Int`, `b = Real`", for the variables of a binder.
std::string showChoice(Forms &forms, TypeId binder, TypeList choice);

} // namespace subsume::fcc
