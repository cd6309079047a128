// The derivation of a subtyping that the default algorithms accept, for
// `--explain`: by the Amber rules for `quick` (Zhou Fig. 5.2), and by nominal
// unfolding for `graph` (Fig. 6.3), with a variable standing for its label.
#pragma once

#include "typecheck/iso/Subtyping.h"

namespace subsume::iso {

Derivation defaultDerivation(Subtyping &subtyping, TypeId sub, TypeId super);

} // namespace subsume::iso
