#include "typecheck/Declarations.h"

#include "ir/core/Assumed.h"
#include "support/DeepStack.h"
#include "support/Finally.h"
#include "support/Restore.h"

#include <fmt/core.h>

namespace subsume {
namespace {

using namespace syntax;

/// A file with more errors than this is not read further.
constexpr size_t maxErrors = 100;

std::vector<DeclaredName> namesDeclaredBy(const Decl &decl) {
  std::vector<DeclaredName> names;
  auto addAll = [&](NameSpace space, const auto &definitions) {
    for (const auto &definition : definitions)
      names.push_back({space, definition.name});
  };
  switch (decl.kind) {
  case DeclKind::Type:
    addAll(NameSpace::Type, decl.as<TypeDecl>().definitions);
    break;
  case DeclKind::Data:
    addAll(NameSpace::Type, decl.as<DataDecl>().definitions);
    for (const DataDefinition &definition : decl.as<DataDecl>().definitions)
      addAll(NameSpace::Constructor, definition.constructors);
    break;
  case DeclKind::AssumeType:
    return {{NameSpace::Type, decl.as<AssumeTypeDecl>().name}};
  case DeclKind::AssumeValue:
    return {{NameSpace::Term, decl.as<AssumeValueDecl>().name}};
  case DeclKind::Def:
    addAll(NameSpace::Term, decl.as<DefDecl>().bindings);
    break;
  case DeclKind::Fun:
    addAll(NameSpace::Term, decl.as<FunDecl>().definitions);
    break;
  case DeclKind::Coercion:
    return {{NameSpace::Coercion, decl.as<CoercionDecl>().name}};
  case DeclKind::Invalid:
    return {decl.as<InvalidDecl>().names.begin(),
            decl.as<InvalidDecl>().names.end()};
  default:
    break;
  }
  return names;
}

/// Whether it may add to what an earlier declaration made.
bool addsOverloads(const Decl &decl) {
  if (decl.is<FailDecl>())
    return addsOverloads(*decl.as<FailDecl>().decl);
  return decl.is<DataDecl>() || decl.is<ImportDecl>() ||
         (decl.is<FunDecl>() && decl.as<FunDecl>().extends);
}

} // namespace

bool DeclarationChecker::checkAll(std::span<const Decl *const> decls) {
  errorCount = 0;
  lacksAnImport = false;
  checkFile(decls);
  if (errorCount == 0)
    elaborator.finish();
  return errorCount == 0;
}

void DeclarationChecker::checkFile(std::span<const Decl *const> decls) {
  while (!decls.empty() && errorCount < maxErrors) {
    size_t length = 1;
    while (decls[0]->is<SubtypeDecl>() && length < decls.size() &&
           decls[length]->is<SubtypeDecl>())
      ++length;
    Unit unit = decls.first(length);
    decls = decls.subspan(length);

    Session::Checkpoint before = session.checkpoint();
    try {
      std::optional<Diagnostic> error =
          importDepth == 0 ? attempt(unit) : attemptImported(unit);
      if (!error)
        continue;
      if (!lacksAnImport || error->errorClass != ErrorClass::Scope) {
        if (++errorCount == maxErrors && !decls.empty())
          error->notes.push_back({fmt::format(
              "that makes {} errors, so the rest is not checked", maxErrors)});
        suggestRec(*unit[0], *error);
        session.diagnostics.push_back(std::move(*error));
      }
    } catch (const FollowOnError &) {
      invariant(errorCount > 0, "a name was poisoned with no error");
    }
    session.rollBack(before);
    recover(*unit[0]);
  }
}

std::optional<Diagnostic> DeclarationChecker::attempt(Unit unit) {
  auto limit = [&](const char *message) {
    return Diagnostic{Severity::Error, ErrorClass::Limit, unit[0]->span,
                      message};
  };
  session.namesakes.forget();
  try {
    check(unit);
    return std::nullopt;
  } catch (CompileError &error) {
    if (!error.diagnostic.span.known())
      error.diagnostic.span = unit[0]->span;
    session.namesakes.explain(error.diagnostic);
    return std::move(error.diagnostic);
  } catch (const StackExhausted &) {
    return limit("this declaration nests too deeply to check");
  } catch (const std::bad_alloc &) {
    return limit("there is not enough memory to check this declaration");
  }
}

/// What is accepted in a file alone is accepted, and means the same, when that
/// is imported. Only what is not may take a name from the importer: in a
/// header, an unknown name is a type variable before it is anything else.
std::optional<Diagnostic> DeclarationChecker::attemptImported(Unit unit) {
  if (unit[0]->is<ImportDecl>())
    return attempt(unit);
  Session::Checkpoint before = session.checkpoint();
  size_t diagnosticCount = session.diagnostics.size(),
         traceCount = session.traces.size();
  auto again = [&] {
    session.rollBack(before);
    session.retractDiagnostics(diagnosticCount);
    session.traces.resize(traceCount);
    return attempt(unit);
  };
  Restore borrows(fileScopes.borrows), missed(fileScopes.missedAName);
  fileScopes.borrows = fileScopes.missedAName = false;
  std::optional<Diagnostic> error = attempt(unit);
  if (!error)
    return error;

  session.rollBack(before);
  if (!addsOverloads(*unit[0]))
    if (std::function<void()> restore = elaborator.hideForeignFacts(
            [&](FileId file) { return fileScopes.sees(file); })) {
      Finally restoring(std::move(restore));
      if (!again())
        return std::nullopt;
      session.rollBack(before);
    }
  fileScopes.borrows = true;
  return fileScopes.missedAName ? again() : error;
}

void DeclarationChecker::suggestRec(const Decl &decl, Diagnostic &error) const {
  bool isPlainDef = decl.is<DefDecl>() && !decl.as<DefDecl>().recursive;
  bool isPlainType = decl.is<TypeDecl>() && !decl.as<TypeDecl>().recursive;
  if (!error.isUnboundName || (!isPlainDef && !isPlainType) ||
      session.sources.text(error.span) !=
          namesDeclaredBy(decl)[0].name.symbol.text())
    return;
  const Calculus &calculus = session.calculus;
  error.notes = {
      {isPlainDef ? "a `def` is not recursive: write `def rec`"
       : calculus.has(Construct::TypeRec)
           ? "a `type` is not recursive: write `type rec`, or use `mu`"
       : calculus.has(Construct::Mu) ? "a `type` is not recursive: use `mu`"
       : calculus.has(Construct::Data)
           ? "a `type` is not recursive: use `data`"
           : "this calculus has no recursive types"}};
}

void DeclarationChecker::requireConstructs(const Decl &decl) const {
  for (const ConstructUse &use : decl.constructs)
    if (!session.calculus.has(use.construct))
      session.rejectMissing(
          use.span, constructPhrase(use.construct),
          [&](const Calculus &other) { return other.has(use.construct); });
}

void DeclarationChecker::check(Unit unit) {
  checkStackDepth();
  const Decl &decl = *unit[0];
  bool isOutput = decl.is<PrintDecl>() || decl.is<AskClaimDecl>() ||
                  decl.is<AskTypeDecl>() || decl.is<AskNormalDecl>();
  if (isOutput && importDepth > 0 && failDepth == 0)
    return;
  requireConstructs(decl);
  switch (decl.kind) {
  case DeclKind::Import:
    return import(decl.as<ImportDecl>());
  case DeclKind::Type:
    return elaborator.resolver().declare(decl.as<TypeDecl>());
  case DeclKind::Data:
    return elaborator.declareData(decl.as<DataDecl>());
  case DeclKind::Subtype: {
    std::vector<const SubtypeDecl *> run;
    for (const Decl *member : unit)
      run.push_back(&member->as<SubtypeDecl>());
    return elaborator.declareSubtypes(run);
  }
  case DeclKind::AssumeType:
    return elaborator.assumeType(decl.as<AssumeTypeDecl>());
  case DeclKind::AssumeValue:
    return elaborator.assumeValue(decl.as<AssumeValueDecl>());
  case DeclKind::Def:
    return elaborator.define(decl.as<DefDecl>());
  case DeclKind::Fun:
    return elaborator.declareFunctions(decl.as<FunDecl>());
  case DeclKind::Coercion:
    return elaborator.declareCoercion(decl.as<CoercionDecl>());
  case DeclKind::Print:
    return elaborator.print(decl.as<PrintDecl>());
  case DeclKind::Check:
    return checkClaim(decl.as<CheckDecl>());
  case DeclKind::AskClaim:
  case DeclKind::AskType:
  case DeclKind::AskNormal:
    return ask(decl);
  case DeclKind::Fail:
    return expectFailure(decl.as<FailDecl>());
  case DeclKind::Invalid:
    throw CompileError(*decl.as<InvalidDecl>().diagnostic);
  }
}

void DeclarationChecker::recover(const Decl &decl) {
  lacksAnImport = lacksAnImport || decl.is<ImportDecl>();
  if (decl.is<DefDecl>()) {
    Session::Checkpoint before = session.checkpoint();
    try {
      requireConstructs(decl);
      if (elaborator.assumeHeaders(decl.as<DefDecl>()))
        return;
    } catch (const std::exception &) {
      // The header is at fault too, and one error is enough.
      session.rollBack(before);
    }
  }
  for (const DeclaredName &name : namesDeclaredBy(decl)) {
    if (name.space == NameSpace::Type)
      session.typeNames.poison(name.name.symbol);
    else
      elaborator.poison(name);
  }
}

void DeclarationChecker::import(const ImportDecl &decl) {
  Module &module = imports.load(decl);
  if (module.state == Module::State::Checking)
    reject(ErrorClass::Import, decl.target.span,
           fmt::format("this import makes a cycle: {} is still being read",
                       backquoted(decl.target.symbol.text())));
  if (module.library && module.library->computesWithCoercions &&
      !session.program.derivesCoercions())
    reject(ErrorClass::Erasure, decl.target.span,
           fmt::format("the library `{}` computes with its coercions, so they "
                       "cannot be erased",
                       module.library->name),
           {{"leave out `--coercions erased`"}});

  if (module.state == Module::State::Unchecked) {
    module.state = Module::State::Checking;
    session.onRollback([&module] { module.state = Module::State::Unchecked; });
    fileScopes.checkApart(module.file.id, decl.target.span,
                          [&] { checkImported(module); });
    module.state = Module::State::Checked;
  }
  fileScopes.import(module.file.id);
  elaborator.noteImport();
}

void DeclarationChecker::checkImported(const Module &module) {
  Restore depth(importDepth);
  Restore bundled(session.inBundledLibrary);
  ++importDepth;
  session.inBundledLibrary = module.library != nullptr;
  if (failDepth == 0) {
    checkFile(module.file.decls);
  } else {
    // Under `fail`, the file's first error is the import's.
    size_t firstDiagnostic = session.diagnostics.size();
    Restore errors(errorCount);
    Restore enclosingFails(failDepth);
    failDepth = 0;
    checkFile(module.file.decls);
    for (size_t i = firstDiagnostic; i < session.diagnostics.size(); ++i)
      if (session.diagnostics[i].severity == Severity::Error)
        throw CompileError(session.diagnostics[i]);
  }
}

void DeclarationChecker::expectFailure(const FailDecl &decl) {
  Session::Checkpoint before = session.checkpoint();
  size_t diagnosticCount = session.diagnostics.size();
  Restore depth(failDepth);
  Restore lacking(lacksAnImport);
  ++failDepth;
  std::optional<Diagnostic> error = attempt({&decl.decl, 1});
  // Only running a `print` is of class `assumed`, so it is tested on request.
  if (!error && decl.expected == ErrorClass::Assumed)
    try {
      core::requireRunnable(session.program, before.itemCount);
    } catch (CompileError &failure) {
      error = std::move(failure.diagnostic);
    }
  session.rollBack(before);
  session.retractDiagnostics(diagnosticCount);

  std::string_view expected = errorClassName(decl.expected);
  if (!error)
    reject(ErrorClass::Check, decl.decl->span,
           fmt::format("this is accepted, but should fail with class `{}`",
                       expected));
  if (error->errorClass != decl.expected)
    reject(ErrorClass::Check, decl.decl->span,
           fmt::format("this fails with class `{}`, not `{}`",
                       errorClassName(error->errorClass), expected),
           {{error->message, error->span}});
}

} // namespace subsume
