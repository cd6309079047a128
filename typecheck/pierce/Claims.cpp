#include "typecheck/pierce/Claims.h"

#include "ir/core/CorePrinter.h"

#include <fmt/core.h>

namespace subsume::pierce {

ClaimAnswer
answerClaim(const core::Program &program, Subtyping &algorithm, TypeId sub,
            TypeId super, Detail detail,
            const std::function<CoercionId()> &derive,
            const std::function<std::vector<std::string>()> &whyNot) {
  ClaimAnswer result{algorithm.decide(sub, super)};
  if (result.answer == Answer::Unknown)
    return {result.answer, {outOfFuelReason(algorithm.steps)}};
  if (detail == Detail::AnswerOnly)
    return result;
  try {
    result.reasons = result.answer == Answer::Yes
                         ? core::showCoercion(program, derive())
                         : whyNot();
  } catch (const CoercionOutOfFuel &) {
    result.reasons = {"the search for its coercion ran out of fuel"};
  }
  if (detail == Detail::Derivation)
    result.derivation = algorithm.explain(sub, super);
  return result;
}

std::string missedBy(std::string_view algorithm) {
  return fmt::format("the claim holds, but `--subtyping {}` is too weak for it",
                     algorithm);
}

} // namespace subsume::pierce
