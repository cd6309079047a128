// What fcc adds to the coercions that the user writes (Fig. 8): `gen`, `inst`,
// the guard of PropFix, and declared coercions as lemmas of the search.
#pragma once

#include "typecheck/fcc/Resolver.h"
#include "typecheck/structural/CoercionTerms.h"

namespace subsume::fcc {

class WrittenCoercions final : public CoercionTerms {
public:
  WrittenCoercions(Session &session, StructuralRules &rules, Resolver &resolver,
                   Prover &prover)
      : CoercionTerms(session, rules), resolver(resolver), prover(prover),
        forms(prover.context.forms), build(prover.context) {}

  CoercionId declare(const syntax::CoercionDecl &decl) override;
  void noteImport() override;
  std::function<void()> hideForeignFacts() override;

private:
  void setLemma(Symbol name, CoercionId coercion);
  void requireGuarded(const syntax::FixCoercion &fix) override;
  bool identical(TypeId left, TypeId right) override {
    return forms.identical(left, right);
  }
  CoercionId automatic(TypeId sub, TypeId super) override {
    return prover.derive(sub, super);
  }
  CoercionId quantifierCoercion(const syntax::Coercion &coercion) override;

  void rejectUnguarded(const syntax::Coercion &coercion,
                       std::unordered_multiset<Symbol> &unguarded);
  CoercionId gen(const syntax::GenCoercion &coercion, size_t position);
  CoercionId inst(const syntax::InstCoercion &coercion);

  Resolver &resolver;
  Prover &prover;
  Forms &forms;
  CoercionBuilder build;
  /// All that have been declared, in any file.
  std::set<Symbol> lemmaNames;
  /// The `fix`es that were checked together with one around them.
  std::unordered_set<const syntax::Coercion *> guarded;
};

} // namespace subsume::fcc
