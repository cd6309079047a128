// `check` and `ask`. Free names in a claim are rigid. `typeof(e)` first checks
// `def it = e`. Without constructor subtyping it then stands for some one type
// of `it`, and with it for all of them.
#pragma once

#include "typecheck/nominal/emit/Output.h"
#include "typecheck/shared/Answer.h"

namespace subsume::nominal {

ClaimAnswer decideClaim(Context &context, Output &output,
                        const syntax::RelationClaim &claim, Detail detail);
std::vector<std::string> describeOperand(Context &context, Output &output,
                                         const syntax::Operand &operand);

} // namespace subsume::nominal
