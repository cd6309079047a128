// What a calculus does with each declaration: it checks it, and adds typed core
// to the program. Imports, `type`, `fail`, the reporting of claims and the
// recovery from errors are the same everywhere, and are the checker's.
//
// An error is a CompileError. A declaration reaches its elaborator only if the
// calculus has all its constructs, so no default below that has nothing to do
// with a calculus is ever called.
#pragma once

#include "ir/core/Unreached.h"
#include "typecheck/shared/Answer.h"
#include "typecheck/shared/TypeResolver.h"

namespace subsume {

class Elaborator {
public:
  virtual ~Elaborator() = default;

  virtual TypeResolver &resolver() = 0;

  /// By default, binds the name with TypeResolver::bindBounded.
  virtual void assumeType(const syntax::AssumeTypeDecl &decl);
  virtual void assumeValue(const syntax::AssumeValueDecl &decl) = 0;
  virtual void define(const syntax::DefDecl &decl) = 0;
  virtual void print(const syntax::PrintDecl &decl) = 0;
  virtual void declareCoercion(const syntax::CoercionDecl &decl);
  virtual void declareData(const syntax::DataDecl &decl);
  /// A run of consecutive `subtype` declarations.
  virtual void declareSubtypes(std::span<const syntax::SubtypeDecl *const> run);
  virtual void declareFunctions(const syntax::FunDecl &decl);

  virtual ClaimAnswer decide(const syntax::Claim &claim, Detail detail) = 0;
  /// The lines that `ask T` or `ask typeof(e)` prints.
  virtual std::vector<std::string> describe(const syntax::Operand &operand) = 0;
  /// The term for `ask normal`. The program's items must be complete for it.
  virtual const core::Term *elaborateAlone(const syntax::Expr &expr) = 0;
  /// What the program's terms leave out, for `ask normal`; null for nothing.
  virtual const core::Unreached *unreached() const { return nullptr; }

  /// Hides a term, constructor or coercion whose declaration was rejected.
  virtual void poison(const syntax::DeclaredName &name) = 0;
  /// May bind the names of a rejected `def` at their written types, so that
  /// their uses are still checked. Each needs an Assume item, as `ask normal`
  /// may reach it. They are poisoned if it gives false.
  virtual bool assumeHeaders(const syntax::DefDecl &) { return false; }
  /// Called after an import, which may have changed what any name means.
  virtual void noteImport() {}
  /// Some facts hold for the whole program, though no name leads to them: the
  /// overloads of a constructor, say. Sets aside those that come from files of
  /// which `isVisible` is false, and gives the action that puts them back, or
  /// null if there are none. No `data` or `extend` is checked in between.
  virtual std::function<void()>
  hideForeignFacts(const std::function<bool(FileId)> & /*isVisible*/) {
    return nullptr;
  }
  /// Called after the last declaration, if none was rejected. A session goes
  /// on, and calls it after each entry.
  virtual void finish() {}
};

} // namespace subsume
