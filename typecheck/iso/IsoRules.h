// What `iso` tells the bidirectional elaborator (Zhou ch. 3-6), and what
// `merge` and `fmu` inherit from it. It is written for all three: where there
// are no bounds, exposure is the identity, and no quantifier reaches it.
#pragma once

#include "typecheck/iso/Coercions.h"
#include "typecheck/structural/BoundedRules.h"

namespace subsume::iso {

struct Algorithm;

class IsoRules : public BoundedRules {
public:
  explicit IsoRules(Session &session, Axioms axioms = Axioms::Plain)
      : BoundedRules(session), typeResolver(session), subtyping(types, axioms),
        coercionsOf(subtyping, coercions) {}

  TypeResolver &resolver() override { return typeResolver; }

  Answer decide(TypeId sub, TypeId super) override;
  Mismatch mismatch(TypeId sub, TypeId super) override {
    return subtyping.mismatch(sub, super);
  }
  CoercionId derive(TypeId sub, TypeId super) override {
    return coercionsOf.whole(sub, super);
  }
  [[noreturn]] void refuse(Span span, TypeId sub, TypeId super,
                           Answer answer) override;

  // IsoClaims.cpp
  ClaimAnswer claimSubtype(Span span, TypeId sub, TypeId super,
                           Detail detail) override;

  std::vector<TypeId> expose(TypeId type, const Shape &shape) override;
  CoercionId eliminate(TypeId type, TypeId exposed) override;
  std::optional<std::string> exposureHint(TypeId type,
                                          const Shape &shape) override;
  TypeId buildAt(TypeId expected) override { return down(types, expected); }
  std::optional<std::string> buildHint(TypeId expected,
                                       TypeKind former) override;

  const core::Term *elaborate(Bidirectional &elaborator,
                              const syntax::Expr &expr,
                              Expected expected) override;
  void assumeVariable(TypeId variable) override {
    coercionsOf.assume(variable);
  }

protected:
  std::vector<EvidenceId> evidenceOf(TypeId variable) override {
    return coercionsOf.evidenceOf(variable);
  }
  std::vector<CoercionId> evidenceFor(TypeId sub, TypeId super) override {
    return {coercionsOf.whole(sub, super), coercionsOf.layer(sub, super)};
  }

  /// `target` is the annotation, or else the expected type.
  virtual const core::Term *fold(Bidirectional &elaborator,
                                 const syntax::FoldExpr &expr, TypeId target);
  virtual const core::Term *unfold(Bidirectional &elaborator,
                                   const syntax::UnfoldExpr &expr);
  /// Rejects an `unfold` at all of `mus` whose result would be ambiguous. Only
  /// a merge has parts that could disagree.
  virtual void requireUnambiguous(Span, TypeList /*mus*/) {}
  /// The body of `mu`, with `annotation` for its variable.
  TypeId bodyAt(TypeId mu, TypeId annotation);
  /// The term `fold` or `unfold`, which takes `operand` to `target`.
  const core::Term *cross(Span span, CoercionKind direction,
                          const core::Term *operand, TypeId target,
                          CoercionList layer = {});
  [[noreturn]] void rejectFold(const syntax::FoldExpr &expr, TypeId target);
  [[noreturn]] void rejectUnfold(Span span, TypeId annotation);

  TypeResolver typeResolver;
  Subtyping subtyping;
  Coercions coercionsOf;

private:
  std::optional<std::string> missingFold(TypeId sub, TypeId super);
  ClaimAnswer claimByDefault(TypeId sub, TypeId super, Detail detail);
  ClaimAnswer claimBy(const Algorithm &algorithm, TypeId sub, TypeId super,
                      Detail detail);
  static constexpr const char *tooManyPairs =
      "the comparison needs more than 16 million pairs of their parts";
};

} // namespace subsume::iso
