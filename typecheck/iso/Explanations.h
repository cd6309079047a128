// The wording of a failed comparison, for both default algorithms.
#pragma once

#include "typecheck/shared/Mismatch.h"
#include "typecheck/shared/Wording.h"

namespace subsume::iso {

/// Fills in why no rule fits these two heads.
void explainClash(const TypeStore &types, const OpenType &sub,
                  const OpenType &super, Mismatch &mismatch);

/// Says that the variable of the `mu`s `sub` and `super` met itself swapped.
void explainNegative(const TypeStore &types, const OpenType &sub,
                     const OpenType &super, std::string_view mustBe,
                     Mismatch &mismatch);

/// Where two types without `&` first differ. Nothing if they are one node.
std::optional<Mismatch> firstDifference(const TypeStore &types, OpenType left,
                                        OpenType right);

} // namespace subsume::iso
