// The claims `S <: T` and `S == T`, by the algorithm that `--subtyping` names.
// Terms never come here, since two of those are unsound with `&`.

#include "support/DeepStack.h"
#include "typecheck/iso/Algorithms.h"
#include "typecheck/iso/DefaultDerivation.h"
#include "typecheck/iso/IsoRules.h"
#include "typecheck/shared/Derivations.h"

#include <fmt/core.h>

namespace subsume::iso {

ClaimAnswer IsoRules::claimSubtype(Span span, TypeId sub, TypeId super,
                                   Detail detail) {
  const Algorithm *algorithm =
      findNamed(algorithms(), session.options.subtyping);
  if (!algorithm)
    return claimByDefault(sub, super, detail);
  if (auto obstacle = algorithm->obstacle(subtyping, sub, super))
    reject(ErrorClass::Calculus, span,
           fmt::format("the algorithm `{}` is not defined for {}",
                       algorithm->name, *obstacle),
           {{"leave out `--subtyping`, or choose `nominal`, which is the "
             "definition"}});
  try {
    return claimBy(*algorithm, sub, super, detail);
  } catch (const OutOfFuel &) {
    if (!algorithm->takesFuel)
      return {Answer::Unknown, {tooManyPairs}};
    return {Answer::Unknown,
            {fmt::format("`{}` ran out of fuel after {} steps; raise `--fuel`, "
                         "or leave out `--subtyping`",
                         algorithm->name, session.fuel(defaultFuel))}};
  }
}

ClaimAnswer IsoRules::claimByDefault(TypeId sub, TypeId super, Detail detail) {
  Answer answer = decide(sub, super);
  if (answer == Answer::Unknown)
    return {answer, {tooManyPairs}};
  if (answer == Answer::No || detail == Detail::AnswerOnly)
    return withEvidence(answer, sub, super, detail);
  ClaimAnswer claim{answer};
  try {
    constexpr size_t mostTypesToShow = 200'000;
    coercionsOf.whole(sub, super, mostTypesToShow);
    claim = withEvidence(answer, sub, super, Detail::Reasons);
  } catch (const StackExhausted &) {
    claim.reasons = {"the coercion is too large to show"};
  }
  if (detail == Detail::Derivation)
    claim.derivation = defaultDerivation(subtyping, sub, super);
  return claim;
}

/// The coercion or the reason is the default algorithm's, where that agrees.
ClaimAnswer IsoRules::claimBy(const Algorithm &algorithm, TypeId sub,
                              TypeId super, Detail detail) {
  Fuel fuel(session.fuel(defaultFuel));
  Answer answer = answerFor(algorithm.decide(subtyping, sub, super, fuel));
  if (detail == Detail::AnswerOnly)
    return {answer};

  ClaimAnswer claim = claimByDefault(sub, super, detail);
  if (claim.answer == Answer::Unknown)
    claim = {answer};
  else if (claim.answer != answer)
    claim = {answer,
             {fmt::format("the definition says {}: `{}` accepts too {} "
                          "here",
                          answer == Answer::Yes ? "no" : "yes", algorithm.name,
                          answer == Answer::Yes ? "much" : "little")}};
  if (detail == Detail::Derivation && algorithm.derive)
    claim.derivation = algorithm.derive(subtyping, sub, super, fuel);
  return claim;
}

} // namespace subsume::iso
