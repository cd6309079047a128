// Why `quick` said no: the first premise that fails, in the written order.
#pragma once

#include "typecheck/iso/AmberContext.h"

namespace subsume::iso {

/// For two types without `&` that are not related.
Mismatch amberMismatch(SubtypingRules &rules, AmberContext &context, TypeId sub,
                       TypeId super);

} // namespace subsume::iso
