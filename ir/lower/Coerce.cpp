// Coercions where they meet terms. In explicit mode a conversion cancels
// against the construction or the projection beside it, so that only the value
// that is used is ever built.
#include "ir/lower/TermLowering.h"
#include "support/DeepStack.h"

namespace subsume::lowering {

using namespace core;

ConversionSite TermLowering::siteAt(Span span, TypeId source, TypeId target,
                                    std::string_view relation) {
  auto variable = [this](EvidenceId id) {
    auto found = evidenceSlots.find(id);
    invariant(found != evidenceSlots.end(),
              "evidence is used out of its scope");
    return nest.reach(found->second);
  };
  return {builder(), variable,
          converter.counterFor(span, source, target, relation)};
}

Atom TermLowering::evidence(CoercionId coercion, Span span) {
  const Coercion &node = program.coercions[coercion];
  return converter.evidence(siteAt(span, node.source, node.target),
                            conversions.of(coercion));
}

Atoms TermLowering::evidence(CoercionList coercions, Span span) {
  Atoms atoms;
  for (CoercionId coercion : coercions)
    atoms.push_back(evidence(coercion, span));
  return atoms;
}

void TermLowering::bindEvidence(EvidenceList variables,
                                std::span<const Atom> atoms) {
  for (size_t n = 0; n < variables.size(); ++n) {
    Local local = nest.here(atoms[n]);
    auto [entry, isNew] = evidenceSlots.try_emplace(variables[n], local);
    if (!isNew)
      hiddenEvidence.emplace_back(variables[n],
                                  std::exchange(entry->second, local));
  }
}

void TermLowering::unbindEvidenceSince(size_t mark) {
  for (; hiddenEvidence.size() > mark; hiddenEvidence.pop_back())
    evidenceSlots[hiddenEvidence.back().first] = hiddenEvidence.back().second;
}

/// The coercions that `term` starts with, as one if they may be fused.
TermLowering::Coerced TermLowering::peel(const Term &term) {
  const Term *operand = &strip(term);
  ConversionId conversion = noConversion;
  while (operand->kind == TermKind::Coerce &&
         (conversions.simplifies() || conversion == noConversion)) {
    const auto &coerce = operand->as<Coerce>();
    conversion = conversions.then(conversions.of(coerce.coercion), conversion);
    operand = &strip(*coerce.operand);
  }
  return {*operand, conversion};
}

Operand TermLowering::coerce(const Term &term) {
  Coerced coerced = peel(term);
  return convert(siteAt(term.span, coerced.operand.type, term.type), coerced);
}

Operand TermLowering::convert(const ConversionSite &site, Coerced coerced) {
  checkStackDepth();
  auto [operand, conversion] = coerced;
  if (delays.isLazy() && !converter.needsValue(conversion))
    return converter.convert(site, conversion, delays.held(held(operand)));
  std::vector<ConversionId> steps = conversions.stepsOf(conversion);
  if (conversions.simplifies() && !steps.empty())
    if (auto built = buildConverted(site, operand, conversions[steps[0]]))
      return converter.convertSteps(site, std::span(steps).subspan(1),
                                    {*built});
  return converter.convert(site, conversion, {value(operand)});
}

Atom TermLowering::valueThen(const ConversionSite &site, const Term &term,
                             ConversionId after) {
  if (after == noConversion)
    return value(term);
  auto [operand, conversion] = peel(term);
  return convert(site, {operand, conversions.then(conversion, after)}).atom;
}

/// The value of `term` as `step` would leave it, if `step` takes apart just
/// what `term` builds.
std::optional<Atom> TermLowering::buildConverted(const ConversionSite &site,
                                                 const Term &term,
                                                 const Conversion &step) {
  if (step.kind == ConversionKind::IntToReal && term.kind == TermKind::Literal)
    return builder().real(
        static_cast<double>(std::get<int64_t>(term.as<Literal>().value)));
  Atoms fields;
  if (delays.isLazy()) {
    if (term.kind != TermKind::Intersect || step.kind != ConversionKind::Select)
      return std::nullopt;
    return value(*term.as<Intersect>().parts[step.index]);
  }
  if (term.kind == TermKind::Construct && step.kind == ConversionKind::Retag) {
    const auto &construct = term.as<Construct>();
    const TagCase *one =
        step.caseFrom(layout.tagOf(term.type, construct.tag).value());
    invariant(one != nullptr, "a tag is coerced to a type that lacks it");
    for (const Term *argument : construct.arguments)
      fields.push_back(valueThen(site, *argument,
                                 step.parts[one->firstPart + fields.size()]));
    return builder().block(one->to, std::move(fields));
  }

  bool isRecord = term.kind == TermKind::Record;
  if (step.kind != ConversionKind::Rebuild ||
      (!isRecord && term.kind != TermKind::Tuple))
    return std::nullopt;
  std::unordered_map<uint32_t, size_t> targets;
  for (uint32_t source : step.sources)
    targets.emplace(source, targets.size());
  fields.resize(step.parts.size());
  std::vector<const Term *> parts = childrenOf(term);
  for (uint32_t n = 0; n < parts.size(); ++n) {
    auto target = targets.find(
        isRecord ? *types.positionOf(term.type, term.as<Record>().labels[n])
                 : n);
    if (target == targets.end())
      value(*parts[n]);
    else
      fields[target->second] =
          valueThen(site, *parts[n], step.parts[target->second]);
  }
  return builder().block(plainTag, std::move(fields));
}

Atom TermLowering::project(const Term &whole, Symbol label, uint32_t index) {
  if (!label.empty() && conversions.simplifies() &&
      types.is(whole.type, TypeKind::Record))
    index = types.positionOf(whole.type, label).value();
  auto take = [&](Atom block) {
    return label.empty() ? builder().field(block, plainTag, index)
                         : layout.field(builder(), block, whole.type, label);
  };
  if (!conversions.simplifies() || delays.isLazy())
    return take(value(whole));

  auto [operand, conversion] = peel(whole);
  std::vector<ConversionId> steps = conversions.stepsOf(conversion);
  if (steps.empty() ||
      conversions[steps.back()].kind != ConversionKind::Rebuild)
    return take(value(whole));
  const Conversion &rebuild = conversions[steps.back()];
  steps.pop_back();
  ConversionSite site = siteAt(whole.span, operand.type, whole.type);
  Atom source = converter.convertSteps(site, steps, {value(operand)}).atom;
  return converter.convertHeld(
      site, rebuild.parts[index],
      builder().field(source, plainTag, rebuild.sources[index]));
}

} // namespace subsume::lowering
