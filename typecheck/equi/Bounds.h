// Joins, and within them the meets of parameters. They always exist, and a
// recursive one need be neither of its arguments: loops of lengths 2 and 3 join
// to a loop of length 6.
#pragma once

#include "typecheck/equi/PairSearch.h"

namespace subsume::equi {

TypeId join(TypeStore &types, PairSearch &subtyping, TypeId left, TypeId right);

} // namespace subsume::equi
