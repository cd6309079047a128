// The terms of bounded quantification, which `fsub` and `fmu` share: `/\`,
// type application, `pack` and `unpack` (Pierce 2.6; Zhou Fig. 8.9).
#pragma once

#include "typecheck/structural/Rules.h"

namespace subsume {

class BoundedRules : public StructuralRules {
public:
  using StructuralRules::StructuralRules;

  const core::Term *elaborate(Bidirectional &elaborator,
                              const syntax::Expr &expr,
                              Expected expected) override;

protected:
  // Asked only where coercions are derived.

  /// The variables that hold the evidence for the bound of a type variable.
  /// They are the same at each call.
  virtual std::vector<EvidenceId> evidenceOf(TypeId variable) = 0;
  /// What to pass for them, where the bound is `sub <: super`.
  virtual std::vector<CoercionId> evidenceFor(TypeId sub, TypeId super) = 0;

private:
  struct Binder {
    syntax::Name name;
    const syntax::Binder *group;
  };
  const core::Term *typeLambda(Bidirectional &elaborator,
                               const syntax::TypeLambdaExpr &expr,
                               std::span<const Binder> binders,
                               Expected expected);
  const core::Term *typeApply(Bidirectional &elaborator,
                              const syntax::TypeApplyExpr &expr);
  const core::Term *pack(Bidirectional &elaborator,
                         const syntax::PackExpr &expr, Expected expected);
  const core::Term *unpack(Bidirectional &elaborator,
                           const syntax::UnpackExpr &expr,
                           const core::Term *package, size_t name,
                           Expected expected);
  /// Rejects an `instance` outside the bound of `quantifier`.
  CoercionList requireWithin(Span span, TypeId instance, TypeId quantifier);
  EvidenceList boundEvidence(TypeId variable);
};

} // namespace subsume
