// The algorithms that `--subtyping` offers beside the default. They work on
// closed types, unfold by substitution, and share no search with it.
#pragma once

#include "ir/core/Types.h"
#include "typecheck/shared/Answer.h"

namespace subsume::equi {

/// Algorithm S (Brandt Fig. 5.4). It passes its assumptions down only, so
/// siblings prove the same pairs again, and it takes exponential time. Each
/// call costs one unit of `fuel`.
Answer decideByAlgorithmS(TypeStore &types, TypeId sub, TypeId super,
                          uint64_t &fuel);

/// The definition (Brandt 3.2.1): both trees are cut at a depth that no first
/// clash can lie below, and compared as finite types. Each node that is built
/// or compared costs one unit of `fuel`.
Answer decideByApproximation(TypeStore &types, TypeId sub, TypeId super,
                             uint64_t &fuel);

/// Equality of trees by union-find (Brandt 5.1), in almost linear time.
bool areEqualTrees(TypeStore &types, TypeId left, TypeId right);

} // namespace subsume::equi
