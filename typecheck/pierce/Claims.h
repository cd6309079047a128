// The answer to a claim, with as much evidence as is wanted.
#pragma once

#include "ir/core/Coercions.h"
#include "typecheck/pierce/Subtyping.h"

namespace subsume::pierce {

/// Decides `sub <: super` by `algorithm`. `derive` is asked after a yes, and
/// `whyNot` after a no.
ClaimAnswer
answerClaim(const core::Program &program, Subtyping &algorithm, TypeId sub,
            TypeId super, Detail detail,
            const std::function<CoercionId()> &derive,
            const std::function<std::vector<std::string>()> &whyNot);

/// Why a weaker algorithm says no where the default one says yes.
std::string missedBy(std::string_view algorithm);

} // namespace subsume::pierce
