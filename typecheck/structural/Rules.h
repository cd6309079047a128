// What the bidirectional elaborator asks of a structural calculus.
#pragma once

#include "typecheck/shared/Elaborator.h"
#include "typecheck/shared/Mismatch.h"

namespace subsume {

class Bidirectional;
class CoercionTerms;

/// No type means that the term synthesizes.
using Expected = std::optional<TypeId>;

/// The former that a term is taken apart at.
struct Shape {
  TypeKind kind;
  /// For a Record: the field that it must have.
  Symbol label;
  /// For a Tuple: its least length, or its very length if `isExact`.
  uint32_t length = 0;
  bool isExact = false;
  /// The term or pattern that asks.
  Span span;

  bool fits(const TypeStore &types, TypeId type) const;
};

class StructuralRules {
public:
  explicit StructuralRules(Session &session)
      : session(session), types(session.types), coercions(session.coercions) {}
  virtual ~StructuralRules() = default;

  virtual TypeResolver &resolver() = 0;

  // Subtyping, by the default algorithm.

  /// Unknown means that the fuel ran out.
  virtual Answer decide(TypeId sub, TypeId super) = 0;
  /// Asked only after a No.
  virtual Mismatch mismatch(TypeId sub, TypeId super) = 0;
  /// Asked only after a Yes, and only if a coercion is wanted. Outside naive
  /// mode it is not asked for two identical types.
  virtual CoercionId derive(TypeId sub, TypeId super) = 0;
  /// Rejects a term of type `sub` where decide() did not put it below `super`.
  /// By default a No is of class `type`, with mismatch(), and else `limit`.
  [[noreturn]] virtual void refuse(Span span, TypeId sub, TypeId super,
                                   Answer answer);

  // Claims, which `--subtyping` may have another algorithm decide.

  /// By default decide(), with the evidence of derive() or mismatch().
  virtual ClaimAnswer claimSubtype(Span span, TypeId sub, TypeId super,
                                   Detail detail);
  /// By default, claimSubtype() both ways.
  virtual ClaimAnswer claimEqual(Span span, TypeId left, TypeId right,
                                 Detail detail);
  /// `disjoint`, `optimal`, and `==` between coercions.
  virtual ClaimAnswer claimOther(const syntax::Claim &claim, Detail detail);
  /// The names of the rules in the default claimSubtype()'s derivations.
  virtual std::string ruleName(const Coercion &node) const;
  virtual std::string_view assumptionRule() const { return "Hyp"; }

  // Taking a value apart.

  /// The supertypes of `type` that fit `shape` and at which it may be taken
  /// apart: several only for an intersection, and just Bot if it is Bot.
  virtual std::vector<TypeId> expose(TypeId type, const Shape &shape) = 0;
  /// From `type` to one of those. By default derive().
  virtual CoercionId eliminate(TypeId type, TypeId exposed);
  /// A line to add when expose() finds nothing, such as that `unfold` is
  /// missing.
  virtual std::optional<std::string> exposureHint(TypeId, const Shape &) {
    return std::nullopt;
  }

  // Building a value.

  /// The subtype of `expected` at which a `\`, tuple, record or tag is built.
  virtual TypeId buildAt(TypeId expected) { return expected; }
  /// From that type to `expected`, where they differ. By default derive().
  virtual CoercionId introduce(TypeId built, TypeId expected);
  /// A line to add to an error in a term that builds this `former`, where
  /// buildAt() gave another: such as that `fold` is missing.
  virtual std::optional<std::string> buildHint(TypeId, TypeKind /*former*/) {
    return std::nullopt;
  }
  /// An upper bound for two branches of which neither is above all others.
  virtual std::optional<TypeId> join(Span, TypeId, TypeId) {
    return std::nullopt;
  }
  /// Whether a branch for a tag that the subject lacks is still typed, with its
  /// variables at Bot.
  virtual bool typesDeadBranches() const { return false; }
  /// Whether a hypothesis may put a record below one with more fields.
  virtual bool mayRelateAnyTypes() const { return false; }
  /// Whether the operands of an intersection may be different values.
  virtual bool hasMerges() const { return false; }
  /// The term for a record literal, from its elaborated fields in written
  /// order. By default one Record, and a repeated label is of class `scope`.
  virtual const core::Term *record(Bidirectional &elaborator,
                                   const syntax::RecordExpr &literal,
                                   core::TermList values);

  // The forms that only some calculi have.

  /// Elaborates `fold`, `unfold`, `,,`, `/\`, `block`, `[..]`, `!`, `pack` or
  /// `unpack`. The result may have any type: the caller takes it to `expected`.
  virtual const core::Term *elaborate(Bidirectional &elaborator,
                                      const syntax::Expr &expr,
                                      Expected expected);
  /// Called after `assume type` has bound this variable.
  virtual void assumeVariable(TypeId) {}
  /// Null in a calculus without coercion terms.
  virtual CoercionTerms *coercionTerms() { return nullptr; }

  /// decide(), where running out of fuel is an error of class `limit`.
  bool holds(Span span, TypeId sub, TypeId super);
  /// Calls refuse() unless decide() says yes.
  void require(Span span, TypeId sub, TypeId super);

protected:
  /// An answer to `sub <: super`, with the evidence that `detail` asks for.
  ClaimAnswer withEvidence(Answer answer, TypeId sub, TypeId super,
                           Detail detail);

  Session &session;
  TypeStore &types;
  CoercionStore &coercions;
};

/// Arrow, Tuple, Record or Variant: the coercion of the structural rule for
/// types of this kind, whose parts are those of structuralPremises().
CoercionKind structuralCoercion(TypeKind kind);

} // namespace subsume
