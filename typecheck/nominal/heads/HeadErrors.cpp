// The wording of the errors in heads. Each is worded while the solver's domains
// are as they were just before the failing constraint.

#include "typecheck/nominal/heads/Fit.h"
#include "typecheck/nominal/heads/HeadProblem.h"
#include "typecheck/nominal/matches/Matches.h"

#include <fmt/core.h>

namespace subsume::nominal {
namespace {

Diagnostic typeError(Span span, std::string message,
                     std::vector<Note> notes = {}) {
  return {Severity::Error, ErrorClass::Type, span, std::move(message),
          std::move(notes)};
}

/// What the overloaded head of a call could have been.
std::vector<Note> noteMembers(Context &context, const Expr &term) {
  const Global *global = Spine<const Expr>(term).head->global;
  if (!global || global->members.size() < 2)
    return {};
  constexpr size_t maxShown = 6;
  std::string text = backquoted(global->name.text()) + " has the types ";
  for (size_t i = 0; i < std::min(global->members.size(), maxShown); ++i)
    text +=
        (i == 0 ? "" : ", ") + context.session.show(global->members[i].type);
  if (global->members.size() > maxShown)
    text += fmt::format(" and {} more", global->members.size() - maxShown);
  return {{text}};
}

Diagnostic explainSubsumption(HeadTypes &heads,
                              const HeadProblem::Cause &cause) {
  Context &context = heads.context;
  std::vector<Note> notes = noteMembers(context, *cause.term);
  if (!notes.empty() && cause.term->global && cause.type->isArrow)
    return typeError(cause.term->span,
                     fmt::format("no type of {} is a subtype of {}",
                                 context.quote(*cause.term),
                                 heads.show(cause.expected, false)),
                     std::move(notes));
  std::string type = heads.show(cause.type, true),
              expected = heads.show(cause.expected, false);
  // Two plain names that differ need no more words.
  if ((!cause.type->parts.empty() || type == expected) &&
      unknownsIn(heads.solver, cause.type).empty() &&
      unknownsIn(heads.solver, cause.expected).empty())
    if (auto mismatch = context.datatypes.mismatchOf(
            heads.read(cause.type), heads.read(cause.expected)))
      notes.insert(notes.begin(), {mismatch->lines()[0]});
  return typeError(cause.term->span,
                   fmt::format("{} has type {}, but {} is expected",
                               context.quote(*cause.term), type, expected),
                   std::move(notes));
}

Diagnostic explainUndecidable(HeadTypes &heads, const Fit::Part &part) {
  Context &context = heads.context;
  const Datatypes &datatypes = context.datatypes;
  DatatypeId head = *heads.headAt(*part.type),
             named = *datatypeNamedBy(context, *part.pattern);
  Symbol culprit;
  for (const Datatype::Constructor &each : datatypes[named].constructors)
    if (culprit.empty() && datatypes.find(head, each.name) &&
        datatypes.firstWiderField(head, named, each.name))
      culprit = each.name;
  return typeError(
      part.pattern->span,
      fmt::format("the pattern {} cannot tell which values of {} are in {}",
                  context.quote(part.pattern->span), datatypes.nameOf(head),
                  datatypes.nameOf(named)),
      {{fmt::format("a typed pattern tests only the outermost constructor, and "
                    "the fields of {} are larger in {} than in {}",
                    backquoted(culprit.text()), datatypes.nameOf(head),
                    datatypes.nameOf(named))}});
}

Diagnostic explainPattern(HeadTypes &heads, const HeadProblem::Cause &cause) {
  Context &context = heads.context;
  Fit fit(heads, *cause.pattern, cause.type);
  auto cannotMatch = [&](const Pattern &pattern, const Marked *type,
                         std::vector<Note> notes = {}) {
    return typeError(pattern.span,
                     fmt::format("the pattern {} does not fit the type {}",
                                 context.quote(pattern.span),
                                 heads.show(type, true)),
                     std::move(notes));
  };
  for (const auto *parts : {&fit.dead, &fit.waiting})
    for (const Fit::Part &part : *parts) {
      DatatypeSet relatives = relativesOf(context, *part.pattern);
      if (cause.term &&
          std::none_of(relatives.begin(), relatives.end(), [&](DatatypeId id) {
            return heads.solver.allows(part.type->mark.variable, valueFor(id));
          }))
        return cannotMatch(*part.pattern, part.type,
                           {{"it belongs to another datatype, and no chain of "
                             "subtyping links the two"}});
    }
  if (!fit.undecidable.empty())
    return explainUndecidable(heads, fit.undecidable[0]);
  for (const Fit::Bound &bound : fit.bounds)
    if (context.datatypes.mismatchOf(heads.read(bound.type),
                                     heads.read(bound.bound)))
      return typeError(
          bound.pattern->span,
          fmt::format("the pattern {} needs {} where the value "
                      "has {}",
                      context.quote(bound.pattern->span),
                      heads.show(bound.bound, false),
                      heads.show(bound.type, true)),
          {{"a typed pattern tests only the outermost constructor"}});
  return cannotMatch(*cause.pattern, cause.type);
}

} // namespace

Diagnostic explain(HeadTypes &heads, const HeadProblem::Cause &cause) {
  Context &context = heads.context;
  switch (cause.kind) {
  case HeadProblem::Cause::Kind::Subsumption:
    return explainSubsumption(heads, cause);
  case HeadProblem::Cause::Kind::Pattern:
    return explainPattern(heads, cause);
  case HeadProblem::Cause::Kind::Coverage: {
    TypeId type = heads.read(cause.type);
    Coverage coverage = coverageOf(context, *cause.term, type);
    if (coverage.missing)
      return missingBranch(context, *cause.term, type, coverage);
    break;
  }
  case HeadProblem::Cause::Kind::Member:
    break;
  }
  return typeError(cause.term->span,
                   fmt::format("none of the types of {} fits here",
                               context.quote(*cause.term)),
                   noteMembers(context, *cause.term));
}

} // namespace subsume::nominal
