// The rules of subtyping as the thesis writes them: on closed types, with
// substitution, with backtracking and with no table. All of them are here but
// the rule for `mu`, which is what each formulation supplies.
#pragma once

#include "support/PairTable.h"
#include "typecheck/iso/Axioms.h"
#include "typecheck/shared/Answer.h"

namespace subsume::iso {

class Formulation {
public:
  Formulation(TypeStore &types, Axioms axioms, Fuel fuel)
      : types(types), fuel(fuel), axioms(axioms) {}
  virtual ~Formulation() = default;

  /// These throw OutOfFuel.
  bool below(TypeId sub, TypeId super);
  Derivation derive(TypeId sub, TypeId super);

protected:
  /// The rule for two `mu`s.
  virtual bool recursive(TypeId sub, TypeId super) = 0;
  /// The rules for two different types, of which one is a variable.
  virtual bool throughBounds(TypeId sub, TypeId super);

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
  bool quantified(TypeId sub, TypeId super);
  bool traced(TypeId sub, TypeId super);
  void payForNodesSince(size_t count);

  Axioms axioms;
  PairTable<TypeId> substitutions;
  /// The judgement whose premises are being derived, if one is wanted.
  Derivation *judgement = nullptr;
  size_t judgements = 0;
};

} // namespace subsume::iso
