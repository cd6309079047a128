// Derivations for `--explain`, read off a coercion or a mismatch.
#pragma once

#include "ir/core/Coercions.h"
#include "typecheck/shared/Mismatch.h"

#include <functional>

namespace subsume {

/// A document's name for the rule that a node stands for.
using RuleNames = std::function<std::string(const Coercion &)>;

/// One rule for each node. A node that is met again below itself is closed by
/// the rule named `assumption`.
Derivation derivationOf(const TypeStore &types, const CoercionStore &coercions,
                        CoercionId coercion, const RuleNames &ruleName,
                        std::string_view assumption);

/// The goal, each step of the path, and the clash, one above the other.
Derivation failingBranch(const TypeStore &types, TypeId sub, TypeId super,
                         const Mismatch &mismatch);

/// "S <: T", short enough for one line of a derivation.
std::string showSubtyping(const TypeStore &types, TypeId sub, TypeId super);

/// The claim `S == T` from its two directions. `backward` is not asked after a
/// no.
ClaimAnswer bothWays(std::string conclusion, ClaimAnswer forward,
                     const std::function<ClaimAnswer()> &backward);

} // namespace subsume
