// Which error to report when the heads have no solution, and which headers
// would remove it. Each question is answered by solving a looser problem.

#include "typecheck/nominal/heads/Heads.h"
#include "typecheck/nominal/matches/Matches.h"
#include "typecheck/nominal/tree/HeaderAdvice.h"

#include <fmt/core.h>

namespace subsume::nominal {

std::string Heads::findAdvice() const {
  std::shared_ptr<const Copies> copies = makeCopies(Copies::Aim::Advice);
  std::unique_ptr<Heads> wider = with(copies);
  if (!wider)
    return !copies->firstLeftOut
               ? ""
               : fmt::format("; not every type of {} was tried, so write the "
                             "one that is needed as its header",
                             context.quote(*copies->firstLeftOut));
  wider->solve();
  HeadTypes &heads = wider->problem.heads;
  std::vector<std::string> headers;
  for (const Expr *use : wider->problem.copiedUses) {
    const HeadProblem::TermHeads &term = wider->problem.terms.at(use);
    BindingRef original = copies->of(*use)->original;
    bool needsHeader = !isValue(*original->value);
    forEachBound(term.original, term.type,
                 [&](const Marked &one, const Marked &other) {
                   needsHeader |= heads.headAt(one) != heads.headAt(other);
                 });
    if (needsHeader)
      addHeader(headers, describeHeader(context, original->local->name,
                                        heads.read(term.type)));
  }
  return adviseHeaders(headers);
}

std::optional<Diagnostic> Heads::errorAfter(Span first) const {
  Subject subject = problem.subject;
  subject.copies = makeCopies(Copies::Aim::Typing);
  if (subject.copies->isEmpty())
    return std::nullopt;
  try {
    Heads wider(context, subject, true);
    std::optional<Diagnostic> error = wider.whyUnsolvable();
    error = error ? wider.refine(*error) : error;
    if (error && !subject.copies->cover(error->span) &&
        (error->errorClass == ErrorClass::Coverage ||
         error->span.begin >= first.end) &&
        error->span != first)
      return error;
    return std::nullopt;
  } catch (const CompileError &) {
    return std::nullopt; // A limit.
  }
}

std::optional<Diagnostic> Heads::refine(const Diagnostic &error) {
  Heads lenient(context, problem.subject, false);
  if (std::optional<Diagnostic> typeError = lenient.whyUnsolvable())
    return typeError;
  if (error.errorClass == ErrorClass::Coverage)
    return error;
  // Some `case` of this typing misses a value, or it would be a solution.
  lenient.solve();
  Typing typing = readTyping(lenient.problem);
  Reachability reachability(context);
  try {
    if (typing.group)
      reachability.add(*typing.group);
    else
      reachability.add(*typing.equation->body);
  } catch (const CompileError &missing) {
    return missing.diagnostic;
  }
  return std::nullopt;
}

} // namespace subsume::nominal
