// `merge` (Zhou ch. 7): the merge of two values whose types are disjoint, and
// records as merges of single fields.
#pragma once

#include "typecheck/iso/Disjointness.h"
#include "typecheck/iso/IsoRules.h"

namespace subsume::iso {

class MergeRules final : public IsoRules {
public:
  explicit MergeRules(Session &session)
      : IsoRules(session, Axioms::TopLike), mergeResolver(session),
        disjointness(types) {}

  TypeResolver &resolver() override { return mergeResolver; }
  ClaimAnswer claimOther(const syntax::Claim &claim, Detail detail) override;
  const core::Term *record(Bidirectional &elaborator,
                           const syntax::RecordExpr &literal,
                           core::TermList values) override;
  const core::Term *elaborate(Bidirectional &elaborator,
                              const syntax::Expr &expr,
                              Expected expected) override;
  bool hasMerges() const override { return true; }

private:
  /// `{x : A, y : B}` is `{x : A} & {y : B}`, and `{}` is Top (7.1.1).
  class Resolver final : public TypeResolver {
  public:
    using TypeResolver::TypeResolver;

  private:
    TypeId resolveRecord(const syntax::RecordType &type) override;
  };

  void requireUnambiguous(Span span, TypeList mus) override;
  std::vector<Note> overlapNotes(TypeId left, TypeId right);

  /// A merge of many parts is made at once: the types of all its prefixes
  /// would take quadratic space.
  struct Merge {
    std::vector<const core::Term *> parts;
    OperandGroups operands;
  };
  void gather(Bidirectional &elaborator, const syntax::Expr &expr,
              Merge &merge);
  void add(Merge &merge, const core::Term *part);
  const core::Term *intersect(Span span,
                              const std::vector<const core::Term *> &parts);

  Resolver mergeResolver;
  Disjointness disjointness;
};

} // namespace subsume::iso
