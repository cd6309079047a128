#include "typecheck/fcc/CoercionBuilder.h"

#include "support/InternalError.h"

namespace subsume::fcc {

CoercionId CoercionBuilder::sequence(std::vector<CoercionId> steps) {
  TypeId source = coercions[steps.front()].source;
  TypeId target = coercions[steps.back()].target;
  std::erase_if(steps,
                [&](CoercionId step) { return coercions.isIdentity(step); });
  if (steps.size() == 1)
    return steps[0];
  return coercions.add(steps.empty() ? CoercionKind::Identity
                                     : CoercionKind::Sequence,
                       source, target, steps);
}

std::vector<TypeId> CoercionBuilder::unfoldingsBetween(TypeId folded,
                                                       TypeId unfolded) {
  std::vector<TypeId> way{folded};
  while (!forms.identical(way.back(), unfolded)) {
    invariant(types.isRecursive(way.back()), "a type is not an unfolding");
    way.push_back(types.unfold(way.back()));
  }
  return way;
}

CoercionId CoercionBuilder::unfolding(TypeId folded, TypeId unfolded) {
  std::vector<TypeId> way = unfoldingsBetween(folded, unfolded);
  std::vector<CoercionId> steps{coercions.identity(folded)};
  for (size_t i = 1; i < way.size(); ++i)
    steps.push_back(coercions.add(CoercionKind::Unfold, way[i - 1], way[i]));
  return sequence(std::move(steps));
}

CoercionId CoercionBuilder::folding(TypeId unfolded, TypeId folded) {
  std::vector<TypeId> way = unfoldingsBetween(folded, unfolded);
  std::vector<CoercionId> steps{coercions.identity(unfolded)};
  for (size_t i = way.size(); --i > 0;)
    steps.push_back(coercions.add(CoercionKind::Fold, way[i], way[i - 1]));
  return sequence(std::move(steps));
}

CoercionId CoercionBuilder::instantiation(TypeId binder, TypeList arguments,
                                          CoercionList evidence) {
  return coercions.add({.kind = CoercionKind::Instantiate,
                        .source = binder,
                        .target = forms.bodyAt(binder, arguments),
                        .parts = evidence,
                        .typeArguments = arguments});
}

CoercionId CoercionBuilder::generalization(TypeId source, TypeId binder,
                                           const Opening &opening,
                                           CoercionId body) {
  return coercions.add({.kind = CoercionKind::Generalize,
                        .source = source,
                        .target = binder,
                        .parts = {&body, 1},
                        .binds = opening.evidence,
                        .typeArguments = opening.variables});
}

CoercionId CoercionBuilder::call(CoercionId function, TypeList arguments,
                                 std::vector<CoercionId> evidence) {
  evidence.insert(evidence.begin(), function);
  return proving(forms.bodyAt(coercions[function].source, arguments),
                 {.kind = CoercionKind::EvidenceCall,
                  .parts = evidence,
                  .typeArguments = arguments});
}

CoercionId CoercionBuilder::proving(TypeId proposition, Coercion node) {
  std::tie(node.source, node.target) = forms.sidesOf(proposition);
  return coercions.add(node);
}

std::vector<CoercionId> CoercionBuilder::hypotheses(const Opening &opening) {
  std::vector<CoercionId> uses;
  for (size_t i = 0; i < opening.evidence.size(); ++i) {
    auto [source, target] = forms.sidesOf(opening.propositions[i]);
    uses.push_back(coercions.hypothesis(opening.evidence[i], source, target));
  }
  return uses;
}

} // namespace subsume::fcc
