// Random types of `equi`, in canonical form.
#pragma once

#include "tests/generators/RandomTypes.h"
#include "typecheck/equi/PairSearch.h"

namespace subsume::equi {

class RandomEqui {
public:
  explicit RandomEqui(uint64_t seed)
      : random(types, {.contractive = true, .unfoldings = true}, seed),
        search(types) {}

  TypeId type() { return canonical(random.type(3 + random.below(14))); }
  TypeId relative(TypeId type) { return canonical(random.relative(type)); }
  bool holds(TypeId sub, TypeId super) { return search.holds(sub, super); }

  TypeStore types;
  RandomTypes random;
  PairSearch search;

private:
  TypeId canonical(TypeId type) {
    std::vector<TypeId> parts;
    for (TypeId operand : types.operands(type))
      parts.push_back(canonical(operand));
    if (!types.is(type, TypeKind::Mu))
      return types.rebuild(type, parts);
    if (!types.usesMuVariable(parts[0]))
      return types.instantiateMu(parts[0], botType);
    if (types.is(parts[0], TypeKind::Mu))
      return types.mu(
          types.instantiateMu(types.body(parts[0]), types.muIndex(0)));
    return types.mu(parts[0]);
  }
};

} // namespace subsume::equi
