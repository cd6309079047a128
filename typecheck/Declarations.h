// Takes a file's declarations in order. Each is checked as a unit: one that is
// rejected leaves nothing behind but its poisoned names, and checking goes on.
#pragma once

#include "ir/reduce/Globals.h"
#include "typecheck/FileScopes.h"
#include "typecheck/Imports.h"
#include "typecheck/Report.h"
#include "typecheck/shared/Elaborator.h"

namespace subsume {

class DeclarationChecker {
public:
  DeclarationChecker(Session &session, Elaborator &elaborator, Imports &imports)
      : session(session), elaborator(elaborator), imports(imports),
        fileScopes(session), globals(session.program) {}

  /// Gives whether all of them were accepted. They follow those of the last
  /// call, which must have been accepted or rolled back.
  bool checkAll(std::span<const syntax::Decl *const> decls);

  /// The answers that have not been taken yet.
  std::vector<Report> reports;

private:
  /// One declaration, or a run of `subtype`s.
  using Unit = std::span<const syntax::Decl *const>;

  void checkFile(std::span<const syntax::Decl *const> decls);
  /// Gives the error, if there is one; or throws FollowOnError.
  std::optional<Diagnostic> attempt(Unit unit);
  std::optional<Diagnostic> attemptImported(Unit unit);
  void check(Unit unit);
  void requireConstructs(const syntax::Decl &decl) const;
  /// Adds advice to an error that is a declaration's use of its own name.
  void suggestRec(const syntax::Decl &decl, Diagnostic &error) const;
  void recover(const syntax::Decl &decl);
  void import(const syntax::ImportDecl &decl);
  void checkImported(const Module &module);
  void expectFailure(const syntax::FailDecl &decl);

  // Questions.cpp
  void checkClaim(const syntax::CheckDecl &decl);
  Report answer(const syntax::Decl &decl, const syntax::Claim &claim,
                Detail detail);
  void ask(const syntax::Decl &decl);

  Session &session;
  Elaborator &elaborator;
  Imports &imports;
  FileScopes fileScopes;
  reduce::Globals globals;
  /// How many imports and `fail`s enclose the declaration at hand.
  unsigned importDepth = 0, failDepth = 0;
  size_t errorCount = 0;
  /// Once an import has failed, any unknown name may be one of its own.
  bool lacksAnImport = false;
};

} // namespace subsume
