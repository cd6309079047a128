// Whether a coercion is least in the cost order of Brandt Fig. 9.1: whether the
// free moves of that order turn it into the one of algorithm O (9.3.4).
#pragma once

#include "typecheck/equi/Deriver.h"

#include <string>

namespace subsume::equi {

/// The first place where `coercion` does needless work, in words.
std::optional<std::string> findWaste(const TypeStore &types,
                                     const CoercionStore &coercions,
                                     Deriver &optimal, CoercionId coercion);

} // namespace subsume::equi
