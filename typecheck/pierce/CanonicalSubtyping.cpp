#include "typecheck/pierce/CanonicalSubtyping.h"

#include "typecheck/pierce/Bounds.h"

#include <unordered_set>

namespace subsume::pierce {

const std::vector<TypeId> &CanonicalSubtyping::flatten(TypeId type,
                                                       Fuel &fuel) {
  static const std::vector<TypeId> unfinished;
  if (auto known = flattened.find(type); known != flattened.end())
    return known->second;
  checkStackDepth();
  std::vector<TypeId> conjuncts;
  TypeList operands = types.operands(type);
  if (types.is(type, TypeKind::Intersection)) {
    std::unordered_set<TypeId> seen;
    for (TypeId operand : operands)
      for (TypeId conjunct : flatten(operand, fuel))
        if (fuel.spend() && seen.insert(conjunct).second)
          conjuncts.push_back(conjunct);
  } else if (!operands.empty()) {
    for (TypeId conjunct : flatten(operands[1], fuel))
      if (fuel.spend())
        conjuncts.push_back(withBody(types, type, operands[0], conjunct));
  } else if (type != topType) {
    conjuncts.push_back(type);
  }
  if (fuel.isExhausted())
    return unfinished;
  return flattened[type] = std::move(conjuncts);
}

DirectSubtyping::Rule CanonicalSubtyping::match(TypeId sub, TypeId super,
                                                std::vector<Premise> &premises,
                                                Fuel &fuel, size_t maxBinders) {
  if (sub == super)
    return {"CSUB-REFL"};
  const std::vector<TypeId> &wanted = flatten(super, fuel);
  if (wanted.size() != 1 || wanted[0] != super) {
    for (TypeId conjunct : wanted)
      premises.push_back({sub, conjunct, {Step::Kind::Operand}});
    return {"CSUB-AE"};
  }
  const std::vector<TypeId> &offered = flatten(sub, fuel);
  if (offered.size() != 1 || offered[0] != sub) {
    for (TypeId conjunct : offered)
      premises.push_back({conjunct, super, {Step::Kind::Operand}});
    return {"CSUB-AE", true};
  }
  if (!DirectSubtyping::match(sub, super, premises, fuel, maxBinders).name)
    return {};
  return {isVariable(types, sub)           ? "CSUB-TVAR"
          : types.is(sub, TypeKind::Arrow) ? "CSUB-ARROW"
                                           : "CSUB-ALL"};
}

} // namespace subsume::pierce
