#include "typecheck/iso/Formulations.h"

#include "support/DeepStack.h"
#include "typecheck/shared/Mismatch.h"

namespace subsume::iso {

// S-Rec:  An <: Bn for all n, where A1 = A and An+1 = A[An/a].
bool FiniteUnfoldings::recursive(TypeId sub, TypeId super) {
  rule("S-Rec");
  TypeId left = fresh(sub, super), right = left;
  for (int n = 1; n <= 3; ++n) {
    left = substitute(sub, left);
    right = substitute(super, right);
    if (!below(left, right))
      return false;
  }
  return true;
}

// SA-Rec:  A <: B and A[A/a] <: B[B/a].
bool DoubleUnfoldings::recursive(TypeId sub, TypeId super) {
  TypeId a = fresh(sub, super);
  TypeId left = substitute(sub, a), right = substitute(super, a);
  return rule("SA-Rec") && below(left, right) &&
         below(substitute(sub, left), substitute(super, right));
}

// SN-Rec:  A[a'{A}/a] <: B[a'{B}/a].
bool NominalUnfoldings::recursive(TypeId sub, TypeId super) {
  TypeId a = fresh(sub, super);
  // A labelled type is a field outside any record. It always holds `a`, so a
  // label that is numbered by the level of `a` is as fresh as `a` is.
  Symbol label(types.variableOf(a).name.str() + "'" +
               std::to_string(types[a].level));
  auto unfolded = [&](TypeId mu) {
    return substitute(mu, types.field(label, substitute(mu, a)));
  };
  return rule("SN-Rec") && below(unfolded(sub), unfolded(super));
}

// PosRes-Self:  the two are equal.
// PosRes-Rec:   A <: B, and `a` is weakly positive in A <: B.
bool WeaklyPositive::recursive(TypeId sub, TypeId super) {
  if (sub == super)
    return rule("PosRes-Self");
  TypeId a = fresh(sub, super);
  TypeId left = substitute(sub, a), right = substitute(super, a);
  return rule("PosRes-Rec") && below(left, right) &&
         restricts(a, true, left, right);
}

/// The weakly positive restriction, on two types that are related.
bool WeaklyPositive::restricts(TypeId variable, bool isPositive, TypeId sub,
                               TypeId super) {
  checkStackDepth();
  fuel.spend();
  if (sub == variable && super == variable) // PosVar-VarX
    return isPositive;
  if (types.is(sub, TypeKind::Mu) && types.is(super, TypeKind::Mu)) {
    if (sub == super && !types.mentions(sub, variable)) // PosVar-RecSelf
      return true;
    TypeId b = fresh(sub, types.arrow(super, variable)); // PosVar-Rec
    TypeId left = substitute(sub, b), right = substitute(super, b);
    return restricts(variable, isPositive, left, right) &&
           restricts(b, true, left, right);
  }
  // PosVar-Arrow. The leaves have no premise.
  std::vector<Premise> premises;
  structuralPremises(types, sub, super, premises);
  return std::all_of(premises.begin(), premises.end(),
                     [&](const Premise &each) {
                       return restricts(variable, isPositive != each.isSwapped,
                                        each.sub, each.super);
                     });
}

// Amber-Self:  the two are equal.
// Amber-Rec:   A[x/a] <: B[y/a], assuming x <: y.
bool AmberRules::recursive(TypeId sub, TypeId super) {
  if (sub == super)
    return rule("Amber-Self");
  // The assumption is kept as the bound of `x`.
  TypeVariable declared = types.variableOf(fresh(sub, super));
  TypeId y =
      types.variable({Symbol(declared.name.str() + "'"), declared.level});
  TypeId x =
      types.variable({declared.name, declared.level + 1, BoundKind::Upper, y});
  assumed.insert(x);
  return rule("Amber-Rec") && below(substitute(sub, x), substitute(super, y));
}

// Amber-Var:   x <: y, if that was assumed.
bool AmberRules::throughBounds(const Match &match) {
  if (!assumed.contains(match.sub))
    return Formulation::throughBounds(match);
  return types.variableOf(match.sub).bound == match.super && rule("Amber-Var");
}

} // namespace subsume::iso
