// From an edge that fails back to the terms that the user wrote. No message
// names a variable of the solver.

#include "typecheck/nominal/Stages.h"

#include <fmt/core.h>

namespace subsume::nominal {

StageFault::StageFault(const StageGraph &graph, const Edge &edge,
                       uint32_t bound) {
  uint32_t base = graph.brought(edge).variable;
  kind = base == bound || base == zeroStage ? Kind::TooLarge
         : edge.from == infiniteStage || graph.isUnbounded(edge.from)
             ? Kind::Unbounded
             : Kind::Unrelated;
  auto raises = [&](const Edge &step) {
    return &step == &edge || graph.brought(step) == graph.valueOf(step.to);
  };
  std::vector<const Edge *> path = graph.traceBack(edge, [&](const Edge &step) {
    switch (kind) {
    case Kind::TooLarge:
      return step.call && raises(step);
    case Kind::Unrelated:
      return step.from >= firstStageVariable && step.from != bound &&
             graph.valueOf(step.from) == Mark{step.from};
    case Kind::Unbounded:
      break;
    }
    return step.from == infiniteStage;
  });
  if (path.empty())
    path = graph.traceBack(
        edge, [&](const Edge &step) { return step.term && raises(step); });
  for (const Edge *step : path) {
    term = term ? term : step->term;
    call = call ? call : step->call;
    source = step->term ? step->term : source;
  }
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
  return {Severity::Error, ErrorClass::Type, fault.term->span,
          fmt::format("{} does not fit the stage {}: {}",
                      context.quote(*fault.term), limit, reason)};
}

} // namespace subsume::nominal
