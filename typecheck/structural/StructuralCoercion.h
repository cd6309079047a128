// The coercion of the rule for two arrows, tuples, records or variants.
#pragma once

#include "typecheck/structural/Rules.h"

namespace subsume {

/// Its parts, where `derive(sub, super)` gives the coercion of one premise.
template <typename Derive>
std::vector<CoercionId> structuralParts(const TypeStore &types, TypeId sub,
                                        TypeId super, Derive derive) {
  std::vector<Premise> premises;
  invariant(structuralPremises(types, sub, super, premises),
            "a coercion was derived for a subtyping that does not hold");
  std::vector<CoercionId> parts;
  parts.reserve(premises.size());
  for (const Premise &premise : premises)
    parts.push_back(derive(premise.sub, premise.super));
  return parts;
}

} // namespace subsume
