// The code of a conversion at the place where it is used.
#include "ir/lower/Converter.h"

#include "ir/core/TypePrinter.h"

namespace subsume::lowering {

namespace {

/// To count steps by their place in the source, each place has its own copy of
/// the functions. Past this many, the rest share theirs and one counter.
constexpr size_t mostCountingFunctions = 20'000;

/// Whether it costs no more than a thunk, and needs no operand's value.
bool isCheap(ConversionKind step) {
  return step == ConversionKind::Drop || step == ConversionKind::Arrow ||
         step == ConversionKind::Generalize || step == ConversionKind::Abstract;
}

} // namespace

code::CounterId Converter::counterFor(Span span, TypeId source, TypeId target,
                                      std::string_view relation) {
  if (!output.module.reportsStats)
    return {};
  auto [entry, isNew] =
      counters.try_emplace({span.file, span.begin, source, target});
  TypePrintOptions brief{.width = 60};
  if (isNew)
    entry->second = output.module.counters.add(
        output.sources.location(span) + ": `" +
        showType(output.types, source, brief) + "` " + std::string(relation) +
        " `" + showType(output.types, target, brief) + "`");
  return entry->second;
}

FunctionId Converter::functionFor(Request request) {
  if (output.module.reportsStats && functions.size() > mostCountingFunctions &&
      !functions.contains(request)) {
    if (!sharedCounter)
      sharedCounter = output.module.counters.add("coercions at other places");
    request.counter = *sharedCounter;
  }
  auto [entry, isNew] = functions.try_emplace(request);
  if (isNew) {
    size_t own = request.role == Role::Prove   ? 0
                 : request.role == Role::Thunk ? 2
                                               : 1;
    entry->second = declareFunction(
        output.module, request.role == Role::Prove ? "evidence" : "coerce",
        conversions[request.id].free.size() + own);
    unwritten.push_back(request);
  }
  return entry->second;
}

void Converter::finish() {
  while (!unwritten.empty()) {
    Request request = unwritten.back();
    unwritten.pop_back();
    write(request, functions.at(request));
  }
}

Atoms Converter::variablesOf(const ConversionSite &site,
                             ConversionId id) const {
  Atoms atoms;
  for (EvidenceId variable : conversions[id].free)
    atoms.push_back(site.variable(variable));
  return atoms;
}

Atom Converter::evidence(const ConversionSite &site, ConversionId id) {
  Builder &builder = site.builder;
  switch (conversions[id].kind) {
  case ConversionKind::Hypothesis:
    return site.variable(EvidenceId{conversions[id].index});
  case ConversionKind::EvidenceFunction:
  case ConversionKind::EvidenceCall:
  case ConversionKind::EvidenceTuple:
  case ConversionKind::EvidencePart:
    return builder.call(functionFor({id, Role::Prove, site.counter}),
                        variablesOf(site, id));
  default:
    code::CounterId counter =
        id == noConversion ? code::CounterId{} : site.counter;
    return builder.closure(functionFor({id, Role::Convert, counter}),
                           variablesOf(site, id));
  }
}

/// A function of no evidence takes `()`.
Atoms Converter::evidenceArguments(const ConversionSite &site,
                                   std::span<const ConversionId> parts) {
  Atoms arguments;
  for (ConversionId part : parts)
    arguments.push_back(evidence(site, part));
  return parts.empty() ? Atoms{Atom()} : arguments;
}

bool Converter::needsValue(ConversionId id) const {
  for (ConversionId step : conversions.stepsOf(id)) {
    ConversionKind kind = conversions[step].kind;
    if (kind != ConversionKind::Select && kind != ConversionKind::IntToReal &&
        kind != ConversionKind::Supply && kind != ConversionKind::Instantiate)
      return false;
  }
  return true;
}

Operand Converter::convert(const ConversionSite &site, ConversionId id,
                           Operand operand) {
  if (conversions[id].kind == ConversionKind::Sequence &&
      conversions[id].parts.size() <= Conversions::longestFlatSequence)
    return convertSteps(site, conversions[id].parts, operand);
  return convertStep(site, id, operand);
}

Operand Converter::convertSteps(const ConversionSite &site,
                                std::span<const ConversionId> steps,
                                Operand operand) {
  // All that comes before a step that can do without its operand must wait.
  size_t firstNeeded = 0;
  for (size_t n = 0; delays.isLazy() && n < steps.size(); ++n)
    if (!needsValue(steps[n]))
      firstNeeded = n;
  for (size_t n = 0; n < steps.size(); ++n)
    operand = n < firstNeeded
                  ? delays.held(convertHeld(site, steps[n],
                                            delays.hold(site.builder, operand)))
                  : convertStep(site, steps[n], operand);
  return operand;
}

Operand Converter::convertStep(const ConversionSite &site, ConversionId id,
                               Operand operand) {
  Builder &builder = site.builder;
  const Conversion &node = conversions[id];
  auto value = [&] {
    builder.count(site.counter);
    return delays.force(builder, operand);
  };
  switch (node.kind) {
  case ConversionKind::Drop:
    builder.count(site.counter);
    return {};
  case ConversionKind::IntToReal:
    return {builder.primitive(Op::IntToReal, {value()})};
  case ConversionKind::Box:
    return {builder.block(plainTag, {value()})};
  case ConversionKind::Unbox:
    return {builder.field(value(), plainTag, 0)};
  case ConversionKind::Select:
    return delays.held(builder.field(value(), plainTag, node.index));
  case ConversionKind::Instantiate: {
    Atom function = value();
    return {builder.apply(function, evidenceArguments(site, node.parts))};
  }
  case ConversionKind::Supply: {
    Atom function = value();
    Atom argument = site.variable(EvidenceId{node.index});
    return {
        builder.apply(function, {convertHeld(site, node.parts[0], argument)})};
  }
  case ConversionKind::Hypothesis:
  case ConversionKind::EvidenceCall:
  case ConversionKind::EvidencePart: {
    builder.count(site.counter);
    Atom function = evidence(site, id);
    return {builder.apply(function, {delays.hold(builder, operand)})};
  }
  default:
    Atoms arguments = variablesOf(site, id);
    arguments.push_back(delays.hold(builder, operand));
    return {builder.call(functionFor({id, Role::Convert, site.counter}),
                         std::move(arguments))};
  }
}

Atom Converter::convertHeld(const ConversionSite &site, ConversionId id,
                            Atom held) {
  if (id == noConversion)
    return held;
  Builder &builder = site.builder;
  if (!delays.isLazy() || isCheap(conversions[id].kind))
    return delays.hold(builder, convert(site, id, delays.held(held)));
  Atoms captured = variablesOf(site, id);
  captured.push_back(held);
  return delays.suspend(
      builder, builder.closure(functionFor({id, Role::Thunk, site.counter}),
                               std::move(captured)));
}

} // namespace subsume::lowering
