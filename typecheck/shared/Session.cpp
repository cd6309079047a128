#include "typecheck/shared/Session.h"

#include "ir/core/TypePrinter.h"
#include "typecheck/shared/Wording.h"

#include <fmt/core.h>

namespace subsume {

Session::Session(const Calculus &calculus, std::span<const Calculus> calculi,
                 CheckOptions options, const Sources &sources,
                 core::Program &program)
    : calculus(calculus), calculi(calculi), options(std::move(options)),
      sources(sources), program(program), types(program.types),
      coercions(program.coercions) {
  for (TypeId atom :
       {topType, botType, intType, realType, boolType, stringType, unitType}) {
    bool isMissing = (atom == topType && !calculus.hasTop) ||
                     (atom == botType && !calculus.hasBot);
    typeNames.bind(
        Symbol(showType(types, atom)),
        {isMissing ? TypeName::Kind::Missing : TypeName::Kind::Fixed, atom});
  }
  // The type of the parameter `()`, under a name that nothing can shadow.
  typeNames.bind(Symbol(), {.type = unitType});
  track(typeNames);
}

std::string Session::show(TypeId type) const {
  namesakes.mention(type);
  return fmt::format("`{}`", showType(types, type, {.width = 100}));
}

void Session::rejectMissing(
    Span span, std::string_view what,
    const std::function<bool(const Calculus &)> &has) const {
  std::vector<std::string> others;
  for (const Calculus &other : calculi)
    if (has(other))
      others.push_back(backquoted(other.name));
  std::vector<Note> notes;
  if (!others.empty())
    notes.push_back({"available in " + listed(others, "and")});
  reject(ErrorClass::Calculus, span,
         fmt::format("calculus `{}` has no {}", calculus.name, what),
         std::move(notes));
}

void Session::warn(ErrorClass errorClass, Span span, std::string message,
                   std::vector<Note> notes) {
  Diagnostic warning{Severity::Warning, errorClass, span, std::move(message),
                     std::move(notes)};
  namesakes.explain(warning);
  if (warned.emplace(span.file, span.begin, warning.message).second)
    diagnostics.push_back(std::move(warning));
}

void Session::retractDiagnostics(size_t count) {
  for (; diagnostics.size() > count; diagnostics.pop_back()) {
    const Diagnostic &last = diagnostics.back();
    warned.erase({last.span.file, last.span.begin, last.message});
  }
}

void Session::noteCoercion(Span span, TypeId source, TypeId target) {
  if (options.index && source != target)
    index.coercionSites.push_back({span, showType(types, source, {.width = 60}),
                                   showType(types, target, {.width = 60})});
}

Session::Checkpoint Session::checkpoint() const {
  Checkpoint checkpoint{.undoCount = undoLog.size(),
                        .itemCount = program.items.size(),
                        .claimCount = program.claims.size(),
                        .claimedTermCount = program.claimedTerms.size()};
  for (const ScopeBase *scope : scopes)
    checkpoint.scopeSizes.push_back(scope->size());
  return checkpoint;
}

void Session::rollBack(const Checkpoint &checkpoint) {
  for (; undoLog.size() > checkpoint.undoCount; undoLog.pop_back())
    undoLog.back()();
  for (size_t i = 0; i < checkpoint.scopeSizes.size(); ++i)
    scopes[i]->truncate(checkpoint.scopeSizes[i]);
  program.items.resize(std::min(program.items.size(), checkpoint.itemCount));
  program.claims.resize(checkpoint.claimCount);
  program.claimedTerms.resize(checkpoint.claimedTermCount);
}

} // namespace subsume
