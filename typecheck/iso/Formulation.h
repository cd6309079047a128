// The rules of subtyping as the thesis writes them: on closed types, with
// substitution, with backtracking and with no table. Each formulation supplies
// its rule for `mu`.
#pragma once

#include "support/PairTable.h"
#include "typecheck/iso/Fuel.h"
#include "typecheck/iso/SubtypingRules.h"

namespace subsume::iso {

class Formulation {
public:
  Formulation(TypeStore &types, Axioms axioms, Fuel fuel)
      : types(types), fuel(fuel), rules(types, axioms, Choices::All) {}
  virtual ~Formulation() = default;

  /// These throw OutOfFuel.
  bool below(TypeId sub, TypeId super);
  Derivation derive(TypeId sub, TypeId super);

protected:
  /// The rule for two `mu`s.
  virtual bool recursive(TypeId sub, TypeId super) = 0;
  /// The rules for a variable with a bound.
  virtual bool throughBounds(const Match &match) { return follows(match); }

  /// Names the rule at hand, for the derivation. It gives true, so that it can
  /// stand before the premises.
  bool rule(const char *name);
  /// A variable that occurs in neither type, named after the first.
  TypeId fresh(TypeId mu, TypeId other);
  /// The body of `mu`, with `argument` for its variable.
  TypeId substitute(TypeId mu, TypeId argument);

  TypeStore &types;
  Fuel fuel;

private:
  bool applyRule(TypeId sub, TypeId super);
  bool follows(const Match &match);
  bool traced(TypeId sub, TypeId super);
  void payForNodesSince(size_t count);

  SubtypingRules rules;
  PairTable<TypeId> substitutions;
  /// The judgement whose premises are being derived, if one is wanted.
  Derivation *judgement = nullptr;
  size_t judgements = 0;
};

} // namespace subsume::iso
