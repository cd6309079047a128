#include "typecheck/fcc/Coherence.h"

#include "typecheck/fcc/Explain.h"

#include <fmt/core.h>

namespace subsume::fcc {

void CoherenceScript::bind(std::vector<Symbol> names) {
  events.push_back({Event::Kind::Bind, std::move(names)});
}

void CoherenceScript::constrain(const syntax::Binder &written, TypeId binder,
                                std::string_view incoherentForm,
                                std::span<const Symbol> muNames) {
  events.push_back({Event::Kind::Constrain,
                    {muNames.rbegin(), muNames.rend()},
                    &written,
                    binder,
                    incoherentForm});
  needed = events.size();
}

std::vector<Span> CoherenceScript::binders() const {
  std::vector<Span> spans;
  for (const Event &event : events)
    if (event.written)
      spans.push_back(event.written->span);
  return spans;
}

void CoherenceScript::play(Prover &prover) const {
  Context &context = prover.context;
  LocalHypotheses hypotheses(context);
  std::vector<TypeId> variables;
  /// For each Bind, how many variables and hypotheses there were before it.
  std::vector<std::pair<size_t, size_t>> before;
  for (const Event &event : std::span(events).first(needed))
    switch (event.kind) {
    case Event::Kind::Bind:
      before.emplace_back(variables.size(), context.size());
      for (Symbol name : event.names)
        variables.push_back(context.types.freshVariable(name));
      break;
    case Event::Kind::Constrain:
      constrain(prover, event, variables);
      break;
    case Event::Kind::Leave:
      variables.resize(before.back().first);
      context.truncate(before.back().second);
      before.pop_back();
      break;
    }
}

void CoherenceScript::constrain(Prover &prover, const Event &event,
                                TypeList variables) {
  TypeStore &types = prover.context.types;
  const syntax::Binder &written = *event.written;
  size_t arity = written.names.size(), given = written.witnesses.size();
  if (given != 0 && given != arity)
    reject(ErrorClass::Coherence, written.witnesses[0]->span,
           fmt::format("this block has {}, but `by` gives {}",
                       counted(arity, "variable"), counted(given, "type")));

  TypeId binder = types.instantiate(event.binder,
                                    variables.first(variables.size() - arity));
  // A witness may name the variable of a `mu`, which is opaque here.
  for (Symbol name : event.names)
    binder = types.instantiateMu(binder, types.freshVariable(name));
  if (!event.incoherentForm.empty())
    prover.solve(written.span, binder, event.incoherentForm,
                 Prover::Wanted::Answer);
  for (TypeId proposition : prover.context.forms.propositionsOf(binder))
    prover.context.assume(
        {Symbol("h"), types.instantiate(proposition, variables.last(arity))});
}

} // namespace subsume::fcc
