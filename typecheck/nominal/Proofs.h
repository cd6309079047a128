// Derivations for `--explain`, under the names that Frade gives the rules.
#pragma once

#include "typecheck/nominal/tree/Context.h"
#include "typecheck/shared/Answer.h"

namespace subsume::nominal {

/// Of a subtyping that holds (figures 3.3 and 8.3).
Derivation subtypingProof(Context &context, TypeId sub, TypeId super);
/// Of a typed tree (figures 8.4 and 9.2), stages aside.
Derivation typingProof(Context &context, const Expr &typed);

} // namespace subsume::nominal
