// From an edge that fails back to the terms that the user wrote. No message
// names a variable of the solver.

#include "typecheck/nominal/stages/Stages.h"

#include <fmt/core.h>

namespace subsume::nominal {

namespace {

/// The term that gives this one its value, unless that takes a branch.
const Expr *leafOf(const Expr *term) {
  while (term &&
         (term->kind == ExprKind::Let || term->kind == ExprKind::Lambda))
    term = term->parts[0];
  return term && term->kind != ExprKind::Case && term->kind != ExprKind::If
             ? term
             : nullptr;
}

} // namespace

StageFault::StageFault(const StageGraph &graph, const Edge &edge,
                       uint32_t bound) {
  uint32_t base = graph.brought(edge).variable;
  kind = base == bound || base == zeroStage ? Kind::TooLarge
         : edge.from == infiniteStage || graph.isUnbounded(edge.from)
             ? Kind::Unbounded
             : Kind::Unrelated;
  // Only an edge into a written stage leads to the variable itself.
  bool isResult = edge.to == bound;
  auto raises = [&](const Edge &step) {
    return &step == &edge || graph.brought(step) == graph.valueOf(step.to);
  };
  std::vector<const Edge *> path = graph.traceBack(edge, [&](const Edge &step) {
    switch (kind) {
    case Kind::TooLarge:
      return (step.call || (isResult && leafOf(step.term))) && raises(step);
    case Kind::Unrelated:
      return step.from >= firstStageVariable && step.from != bound &&
             graph.valueOf(step.from) == Mark{step.from};
    case Kind::Unbounded:
      break;
    }
    return step.from == infiniteStage;
  });
  if (path.empty())
    path = graph.traceBack(edge, [&](const Edge &step) {
      return leafOf(step.term) && raises(step);
    });
  if (path.empty())
    path = graph.traceBack(edge, [](const Edge &step) { return step.term; });
  for (const Edge *step : path) {
    term = term ? term : leafOf(step->term);
    call = call ? call : step->call;
    source = step->term ? step->term : source;
  }
  term = term ? term : source;
}

std::string StageFault::describeSource(const Context &context,
                                       const std::string &bound) const {
  if (!source)
    return "nothing bounds its size";
  const Expr &head = *Spine<const Expr>(*source).head;
  bool isResult = (head.local || head.global) &&
                  head.kind != ExprKind::Lambda &&
                  context.types.is(head.type, TypeKind::Arrow);
  if (isResult)
    return "nothing bounds the result of " + context.quote(head);
  if (kind == Kind::Unbounded)
    return "nothing bounds the size of " + context.quote(*source);
  return fmt::format("the size comes from {}, which is unrelated to {}",
                     context.quote(*source), bound);
}

Diagnostic stageError(StageInference &inference, const StageGraph &graph,
                      const Edge &edge, uint32_t name) {
  const Context &context = inference.context;
  StageFault fault(graph, edge, edge.to);
  Mark size = graph.brought(edge, edge.slack);
  if (size.variable == edge.to)
    size.variable = name;
  std::string limit = backquoted(inference.names.show({name, edge.slack}));
  if (!fault.term) // A claim has no terms, and only written stages.
    return {.errorClass = ErrorClass::Type,
            .message =
                fmt::format("the stage {} would have to be at most {}",
                            backquoted(inference.names.show(size)), limit)};
  std::string reason =
      fault.kind == StageFault::Kind::TooLarge
          ? "its stage may be " + backquoted(inference.names.show(size))
          : fault.describeSource(context,
                                 backquoted(inference.names.show({name})));
  if (fault.source == fault.term && fault.kind == StageFault::Kind::Unrelated &&
      fault.term->parts.empty())
    reason = "its size is unrelated to that stage";
  return {Severity::Error, ErrorClass::Type, fault.term->span,
          fmt::format("{} does not fit the stage {}: {}",
                      context.quote(*fault.term), limit, reason)};
}

} // namespace subsume::nominal
