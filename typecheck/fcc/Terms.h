// The terms that fcc adds to the structural ones (Fig. 5): coherent and
// incoherent abstraction, their applications, and packages, which elaborate to
// the continuations that they abbreviate (§6.2).
#pragma once

#include "typecheck/fcc/Blocks.h"
#include "typecheck/structural/Bidirectional.h"

namespace subsume::fcc {

class QuantifierTerms {
public:
  QuantifierTerms(Bidirectional &elaborator, Resolver &resolver, Prover &prover)
      : elaborator(elaborator), resolver(resolver), prover(prover),
        forms(prover.context.forms), session(elaborator.session),
        program(elaborator.program), types(elaborator.types) {}

  const core::Term *elaborate(const syntax::Expr &expr, Expected expected);

private:
  /// A `/\` or a `block`, from one of its binders on.
  struct Abstraction {
    Span span;
    TypeKind kind;
    syntax::List<syntax::Binder> binders;
    const syntax::Expr *body;
  };

  // Quantifiers.cpp
  const core::Term *abstraction(Abstraction term, Expected expected);
  /// The unfolding of `expected`, if it is pushed into this abstraction.
  Expected pushedInto(TypeKind kind, TypeId written, Expected expected);
  const core::Term *typeApply(const syntax::TypeApplyExpr &expr);
  const core::Term *force(const syntax::ForceExpr &expr);
  bool isValue(const syntax::Expr &expr);
  /// A TypeLambda of this type, whose block is open in `body`.
  const core::Term *
  typeLambda(Span span, TypeId type, const Opening &opening,
             const core::Term *body,
             std::optional<CoercionList> trial = std::nullopt);
  /// A TypeApply of a `forall` or a `pi`.
  const core::Term *instance(Span span, const core::Term *operand,
                             TypeList arguments,
                             const std::vector<CoercionId> &evidence);

  // Packages.cpp
  const core::Term *pack(const syntax::PackExpr &expr, TypeList arguments,
                         TypeId expected);
  const core::Term *unpack(const syntax::UnpackExpr &expr,
                           const core::Term *package,
                           syntax::List<syntax::Name> names, Expected expected);
  const core::Term *exposePackage(const syntax::UnpackExpr &expr,
                                  const core::Term *term, size_t spareNames);
  const core::Term *call(Span span, const core::Term *function,
                         const core::Term *argument);

  Bidirectional &elaborator;
  Resolver &resolver;
  Prover &prover;
  Forms &forms;
  Session &session;
  core::Program &program;
  TypeStore &types;
  /// What isValue() said of each `/\` below the one that is being elaborated.
  std::unordered_map<const syntax::Expr *, bool> valueAbstractions;
};

} // namespace subsume::fcc
