#include "typecheck/nominal/solver/Choices.h"

#include <fmt/core.h>

namespace subsume::nominal {

void forEachChoice(const Options &options, const std::vector<Demand> &demands,
                   const std::function<bool(const Choice &)> &visit) {
  Solver solver;
  std::vector<Unknown> picks;
  for (const Values &params : options)
    picks.push_back(solver.addUnknown(solver.intern(params)));
  for (const Demand &demand : demands) {
    Unknown callee = picks[demand.callee], caller = picks[demand.caller];
    Domain allowed = solver.intern(demand.allowed);
    auto implication = [=, &demand](Solver &state) {
      if (state.valueOf(callee) == demand.param)
        return state.restrict(caller, allowed);
      if (!state.allows(callee, demand.param) ||
          std::any_of(demand.allowed.begin(), demand.allowed.end(),
                      [&](Value param) { return state.allows(caller, param); }))
        return true;
      Values others = state.valuesIn(state.domainOf(callee));
      std::erase(others, demand.param);
      return state.restrict(callee, state.intern(others));
    };
    solver.add(implication, Solver::always, {callee, caller});
  }
  if (!solver.propagate())
    return;
  solver.enumerate(
      picks,
      [&](Unknown pick) { return solver.valuesIn(solver.domainOf(pick)); },
      [&] {
        Choice choice;
        for (Unknown pick : picks)
          choice.push_back(*solver.valueOf(pick));
        return visit(choice);
      });
}

std::vector<Choice> choicesToReport(const Options &options) {
  constexpr size_t few = 64;
  size_t product = 1, most = 0;
  for (const Values &params : options) {
    product = std::min(product * params.size(), few + 1);
    most = std::max(most, params.size());
  }
  std::vector<Choice> choices;
  if (product <= few) {
    forEachChoice(options, {}, [&](const Choice &choice) {
      choices.push_back(choice);
      return false;
    });
    return choices;
  }
  for (size_t k = 0; k < std::min(most, few); ++k) {
    choices.emplace_back();
    for (const Values &params : options)
      choices.back().push_back(params[std::min(k, params.size() - 1)]);
  }
  return choices;
}

void rejectWithoutChoice(Context &context, const Binding &binding) {
  std::vector<Note> notes;
  for (const Expr *lambda : leadingLambdas(binding)) {
    TypeId param = context.types.param(lambda->type);
    if (notes.empty() && param == intType)
      notes.push_back({fmt::format(
          "an `Int` may fall for ever; `import nat`, and recurse on `ofInt {}`",
          lambda->local->name.empty() ? "n" : lambda->local->name.text())});
    if (notes.empty() && context.types.is(param, TypeKind::Tuple))
      notes.push_back(
          {"a tuple has no size; make its components separate parameters"});
  }
  reject(ErrorClass::Termination, binding.local->span,
         fmt::format("{} may not terminate: it has no parameter of a datatype",
                     context.quote(*binding.local)),
         std::move(notes));
}

Diagnostic terminationError(Context &context, const Local &function, Span span,
                            const std::string &reason, const Local &tried) {
  return {
      Severity::Error,
      ErrorClass::Termination,
      span,
      fmt::format("{} may not terminate: {}", context.quote(function), reason),
      {{fmt::format("{} was tried as the one that decreases",
                    describeParam(context, tried)),
        tried.span}}};
}

std::string describeParam(const Context &context, const Local &param) {
  return (param.number > 0 ? "" : "the parameter ") + context.quote(param);
}

} // namespace subsume::nominal
