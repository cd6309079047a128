// `check` and `ask`: the declarations that put a question to the calculus.

#include "ir/reduce/NormalForm.h"
#include "typecheck/Declarations.h"
#include "typecheck/shared/TypeScope.h"

#include <chrono>
#include <fmt/core.h>

namespace subsume {
namespace {

using namespace syntax;

std::vector<Note> asNotes(std::vector<std::string> lines) {
  constexpr size_t maxNotes = 8;
  std::vector<Note> notes;
  for (size_t i = 0; i < std::min(lines.size(), maxNotes); ++i)
    notes.push_back({std::move(lines[i])});
  if (lines.size() > maxNotes)
    notes.push_back({"`ask` shows the rest"});
  return notes;
}

} // namespace

Report DeclarationChecker::answer(const Decl &decl, const Claim &claim,
                                  Detail detail) {
  auto start = std::chrono::steady_clock::now();
  ClaimAnswer found = elaborator.decide(
      claim, session.options.explain ? Detail::Derivation : detail);
  std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  if (found.answer == Answer::No)
    session.namesakes.explain(found.reasons);
  return {decl.kind,
          decl.span,
          claim.span,
          found.answer,
          std::move(found.reasons),
          std::move(found.derivation),
          time.count()};
}

void DeclarationChecker::checkClaim(const CheckDecl &decl) {
  Report report = answer(decl, *decl.claim, Detail::AnswerOnly);
  if (importDepth == 0 && failDepth == 0)
    reports.push_back(report);
  if (report.answer == answerFor(!decl.negated))
    return;
  std::string claim = backquoted(session.sources.text(decl.claim->span));
  if (report.answer == Answer::Unknown)
    reject(ErrorClass::Limit, decl.claim->span,
           fmt::format("{} was neither proved nor refuted", claim),
           asNotes(std::move(report.lines)));
  if (failDepth == 0)
    report = answer(decl, *decl.claim, Detail::Reasons);
  reject(ErrorClass::Check, decl.claim->span,
         decl.negated
             ? fmt::format("{} holds, but `check not` denies it", claim)
             : fmt::format("{} does not hold", claim),
         asNotes(std::move(report.lines)));
}

void DeclarationChecker::ask(const Decl &decl) {
  Report report{decl.kind, decl.span};
  if (decl.is<AskClaimDecl>()) {
    report = answer(decl, *decl.as<AskClaimDecl>().claim, Detail::Reasons);
  } else if (decl.is<AskTypeDecl>()) {
    report.subject = decl.as<AskTypeDecl>().operand.span;
    report.lines = elaborator.describe(decl.as<AskTypeDecl>().operand);
  } else {
    const Expr &expr = *decl.as<AskNormalDecl>().expr;
    const core::Term *term = elaborator.elaborateAlone(expr);
    report.subject = expr.span;
    report.lines = {showNormalForm(
        session.program, *term,
        {.maxSteps = session.fuel(session.calculus.reductionSteps),
         .recursionWaits = session.calculus.recursionWaits,
         .unreached = elaborator.unreached(),
         .typeScope = typeScopeOf(session),
         .globals = globals})};
  }
  if (failDepth == 0)
    reports.push_back(std::move(report));
}

} // namespace subsume
