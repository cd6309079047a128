#include "ir/verify/Verify.h"

#include "ir/verify/TermRules.h"

namespace subsume::verify {
namespace {

void checkProgram(Judge &judge) {
  const core::Program &program = judge.program;
  Context context(judge);
  TermRules terms(judge, context);
  for (const core::Item &item : program.items) {
    judge.place = item.span;
    for (const core::Binding &binding : item.bindings)
      context.declare(binding.variable);
  }

  for (const core::Item &item : program.items) {
    judge.place = item.span;
    if (item.kind == core::ItemKind::Print)
      terms.check(*item.value);
    for (const core::Binding &binding : item.bindings)
      if (item.kind == core::ItemKind::Assume)
        context.define(binding.variable);
      else
        terms.define(binding);
  }
  for (const core::Term *term : program.claimedTerms)
    terms.check(*term);
  for (const core::Claim &claim : program.claims) {
    judge.place = claim.span;
    context.requireCoercion(claim.proof, claim.sub, claim.super,
                            Role::Subtyping);
  }
  judge.place = {};
  judge.requireFixedUnopened();
}

} // namespace

std::optional<Refusal> findFault(core::Program &program, const Logic &logic) {
  Judge judge(program, logic);
  try {
    checkProgram(judge);
    return std::nullopt;
  } catch (Refusal &refusal) {
    return std::move(refusal);
  }
}

} // namespace subsume::verify
