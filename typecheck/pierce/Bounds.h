// Type variables and their bounds.
//
// A free variable is a node that holds its level and its bound, so subtyping
// needs no context. The base types are variables of the outermost context
// (Pierce 2.6.6), in which `Int` has the bound `Real`.
#pragma once

#include "ir/core/Coercions.h"

namespace subsume::pierce {

inline bool isVariable(const TypeStore &types, TypeId type) {
  return isBaseType(type) || types.is(type, TypeKind::Variable);
}

inline TypeId boundOf(const TypeStore &types, TypeId variable) {
  if (isBaseType(variable))
    return variable == intType ? realType : topType;
  return types.variableOf(variable).bound;
}

/// The highest level of a free variable in either type.
inline uint32_t levelOf(const TypeStore &types, TypeId first, TypeId second) {
  return std::max(types[first].level, types[second].level);
}

/// The variable that opens `quantifier`, just above `level`. The same question
/// always opens the same variable, and so finds its memo again.
TypeId variableFor(TypeStore &types, TypeId quantifier, TypeId bound,
                   uint32_t level);

/// The quantifier that binds `variable`, with its name and bound, in `body`.
TypeId quantify(TypeStore &types, TypeKind kind, TypeId variable, TypeId body);

/// An arrow or a quantifier like `former`, over another domain and body.
TypeId withBody(TypeStore &types, TypeId former, TypeId domain, TypeId body);

/// The coercion from each variable to its bound, which a quantifier takes as an
/// argument where coercions are explicit (Pierce 5.3.2).
class BoundEvidence {
public:
  BoundEvidence(TypeStore &types, CoercionStore &coercions)
      : types(types), coercions(coercions) {}

  /// For an `assume type`, whose evidence nothing binds.
  void assume(TypeId variable) {
    declare(variable, true);
    assumedLevel = types[variable].level;
  }
  /// The level above which a coercion between these types opens a quantifier.
  /// It binds the evidence of its variable, which must not be an assumed one.
  uint32_t levelFor(TypeId sub, TypeId super) const {
    return std::max(assumedLevel, levelOf(types, sub, super));
  }
  EvidenceId of(TypeId variable) { return declare(variable, false); }
  CoercionId toBound(TypeId variable);

  /// `source` at `variable`, whose own bound `widen` takes to that of `source`.
  CoercionId instantiate(TypeId source, TypeId variable, CoercionId widen);
  /// To the quantifier `target`, by a `body` that may use `variable`.
  CoercionId generalize(TypeId target, TypeId variable, CoercionId body);

private:
  EvidenceId declare(TypeId variable, bool isAssumed);

  TypeStore &types;
  CoercionStore &coercions;
  std::unordered_map<TypeId, EvidenceId> declared;
  uint32_t assumedLevel = 0;
};

} // namespace subsume::pierce
