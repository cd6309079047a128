// The typing of coercions that the user writes (Brandt Fig. 6.1; Cretin and
// Rémy Fig. 8). A coercion has one signature, found bottom-up, and its node is
// built as it was written, with nothing simplified.
#pragma once

#include "typecheck/structural/Rules.h"

namespace subsume {

class CoercionTerms {
public:
  CoercionTerms(Session &session, StructuralRules &rules);
  virtual ~CoercionTerms() = default;

  CoercionId elaborate(const syntax::Coercion &coercion);
  /// Gives the Alias node that the name now stands for.
  virtual CoercionId declare(const syntax::CoercionDecl &decl);
  void poison(Symbol name) { names.poison(name); }
  /// The claim `coercion c : S <: T`.
  ClaimAnswer claimTyping(const syntax::CoercionTypingClaim &claim,
                          Detail detail);
  /// As in Elaborator, for a calculus whose search uses declared coercions.
  virtual void noteImport() {}
  virtual std::function<void()> hideForeignFacts() { return nullptr; }

protected:
  struct Meaning {
    CoercionId coercion;
    Span definition;
  };

  /// Rejects, with class `contractive`, a `fix` that could prove anything. It
  /// is asked before the body is typed.
  virtual void requireGuarded(const syntax::FixCoercion &fix) = 0;
  /// How types must match in a coercion. By default they are one node.
  virtual bool identical(TypeId left, TypeId right) { return left == right; }
  /// The coercion for `auto`, once its claim is known to hold.
  virtual CoercionId automatic(TypeId sub, TypeId super) = 0;
  /// `gen` and `inst`.
  virtual CoercionId quantifierCoercion(const syntax::Coercion &coercion);

  Session &session;
  StructuralRules &rules;
  TypeStore &types;
  CoercionStore &coercions;
  Scope<Meaning> names;

private:
  CoercionId name(const syntax::NameCoercion &coercion);
  CoercionId primitive(const syntax::PrimitiveCoercion &coercion);
  CoercionId compose(const syntax::ComposeCoercion &coercion);
  CoercionId arrow(const syntax::ArrowCoercion &coercion);
  CoercionId tuple(const syntax::TupleCoercion &coercion);
  CoercionId fix(const syntax::FixCoercion &coercion);
  std::string signature(CoercionId coercion) const;
};

} // namespace subsume
