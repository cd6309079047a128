// From coercions to conversions, one node for each.
#include "ir/lower/Conversions.h"

#include "support/DeepStack.h"

#include <algorithm>
#include <numeric>

namespace subsume::lowering {

namespace {

Conversion as(ConversionKind kind, Conversion node) {
  node.kind = kind;
  return node;
}

bool hasTopLikeArrow(const TypeStore &types, TypeId type,
                     std::unordered_map<TypeId, bool> &known) {
  if (auto found = known.find(type); found != known.end())
    return found->second;
  checkStackDepth();
  TypeList parts = types.operands(type);
  bool has = (types.is(type, TypeKind::Arrow) && types[type].isTopLike) ||
             std::any_of(parts.begin(), parts.end(), [&](TypeId part) {
               return hasTopLikeArrow(types, part, known);
             });
  return known[type] = has;
}

} // namespace

const TagCase *Conversion::caseFrom(uint32_t tag) const {
  auto found =
      std::partition_point(cases.begin(), cases.end(),
                           [&](const TagCase &one) { return one.from < tag; });
  return found != cases.end() && found->from == tag ? &*found : nullptr;
}

Conversions::Conversions(core::Program &program, Layout &layout)
    : program(program), types(program.types), layout(layout), nodes(1) {}

ConversionId Conversions::of(CoercionId coercion) {
  if (!program.derivesCoercions())
    return noConversion;
  size_t first = nodes.size();
  ConversionId id = translate(coercion);
  settle(first);
  return resolve(id);
}

ConversionId Conversions::then(ConversionId first, ConversionId second) {
  size_t firstNew = nodes.size();
  ConversionId id = sequence(first, second);
  settle(firstNew);
  return resolve(id);
}

std::vector<ConversionId> Conversions::stepsOf(ConversionId id) const {
  const Conversion &node = (*this)[id];
  return node.kind == ConversionKind::Sequence ? node.parts : std::vector{id};
}

std::vector<Crossing> Conversions::crossings() const {
  std::vector<Crossing> found;
  if (!simplifies() || program.semantics.order != EvaluationOrder::ByValue)
    return found;
  // A type with variables names another type each time that the code runs. And
  // a cast makes a constant of a top-like function (Zhou Fig. 7.7), so where
  // one can be passed or returned, what comes back is not what left.
  std::unordered_map<TypeId, bool> known;
  auto isRestorable = [&](TypeId type) {
    return types.isClosed(type) && types[type].level == 0 &&
           !(program.semantics.computesWithCoercions &&
             hasTopLikeArrow(types, type, known));
  };
  for (auto [id, conversion] : translations)
    if (const Coercion &coercion = program.coercions[id];
        coercion.kind == CoercionKind::Arrow && isRestorable(coercion.source) &&
        isRestorable(coercion.target))
      found.push_back({coercion.source, coercion.target,
                       resolve(conversion) != noConversion});
  return found;
}

ConversionId Conversions::add(Conversion conversion) {
  nodes.push_back(std::move(conversion));
  return static_cast<ConversionId>(nodes.size() - 1);
}

ConversionId Conversions::translate(CoercionId id) {
  const Coercion &coercion = program.coercions[id];
  if (coercion.kind == CoercionKind::Identity)
    return noConversion;
  if (auto found = translations.find(id); found != translations.end())
    return found->second;
  checkStackDepth();
  ConversionId result = translations[id] = add({});
  std::vector<ConversionId> parts;
  for (CoercionId part : coercion.parts)
    parts.push_back(translate(part));
  at(result) = translate(coercion, {.parts = std::move(parts),
                                    .index = coercion.index,
                                    .binds = coercion.binds});
  return result;
}

/// `node` is the Sequence of the coercion's parts.
Conversion Conversions::translate(const Coercion &coercion, Conversion node) {
  bool boxes = program.semantics.boxesRecursiveTypes && !simplifies();
  auto step = [&](ConversionKind kind) { return as(kind, std::move(node)); };
  switch (coercion.kind) {
  case CoercionKind::Underived:
    break;
  case CoercionKind::Identity:
  case CoercionKind::Sequence:
  case CoercionKind::Alias:
  case CoercionKind::FromBot:
    return node;
  case CoercionKind::ToTop:
  case CoercionKind::TopLike:
    return {.parts = {topLikeValue(coercion.target)}};
  case CoercionKind::IntToReal:
    return step(ConversionKind::IntToReal);
  case CoercionKind::Fold:
    return step(boxes ? ConversionKind::Box : ConversionKind::Sequence);
  case CoercionKind::Unfold:
    return step(boxes ? ConversionKind::Unbox : ConversionKind::Sequence);
  case CoercionKind::Arrow:
    node.source = coercion.source;
    node.target = coercion.target;
    return step(ConversionKind::Arrow);
  case CoercionKind::Tuple:
    node.index = node.parts.size();
    node.sources.resize(node.index);
    std::iota(node.sources.begin(), node.sources.end(), 0);
    return step(ConversionKind::Rebuild);
  case CoercionKind::Record:
    node.index = types.operands(coercion.source).size();
    for (TypeId member : types.operands(coercion.target))
      node.sources.push_back(
          types.positionOf(coercion.source, types.label(member)).value());
    return step(ConversionKind::Rebuild);
  case CoercionKind::Variant:
  case CoercionKind::Data:
    if (layout.isMachineInteger(coercion.source))
      return {};
    node.cases = casesBetween(coercion.source, coercion.target);
    return step(ConversionKind::Retag);
  case CoercionKind::Intersect:
    return translateIntersect(coercion, std::move(node));
  case CoercionKind::Select:
    return step(ConversionKind::Select);
  case CoercionKind::Hypothesis:
    return step(program.coercions[EvidenceId{coercion.index}].isAssumed
                    ? ConversionKind::Sequence
                    : ConversionKind::Hypothesis);
  case CoercionKind::Generalize:
    return step(takesEvidence(types, coercion.target)
                    ? ConversionKind::Generalize
                    : ConversionKind::Sequence);
  case CoercionKind::Instantiate:
    return takesEvidence(types, coercion.source)
               ? step(ConversionKind::Instantiate)
               : Conversion();
  case CoercionKind::Repack:
    return step(ConversionKind::Repack);
  case CoercionKind::Distribute:
    return translateDistribute(coercion, std::move(node));
  case CoercionKind::Abstract:
    return step(ConversionKind::Abstract);
  case CoercionKind::Supply:
    return step(ConversionKind::Supply);
  case CoercionKind::EvidenceFunction:
    return step(ConversionKind::EvidenceFunction);
  case CoercionKind::EvidenceCall:
    return step(ConversionKind::EvidenceCall);
  case CoercionKind::EvidenceTuple:
    return step(ConversionKind::EvidenceTuple);
  case CoercionKind::EvidencePart:
    return step(ConversionKind::EvidencePart);
  }
  internalError("a coercion that is to run was not derived");
}

std::vector<TagCase> Conversions::casesBetween(TypeId source, TypeId target) {
  std::vector<TagCase> cases;
  uint32_t from = 0, parts = 0;
  for (auto [name, arity] : layout.alternatives(source)) {
    if (std::optional<uint32_t> to = layout.tagOf(target, name)) {
      cases.push_back({from, *to, arity, parts});
      parts += arity;
    }
    ++from;
  }
  return cases;
}

/// If each entry comes from an entry of the source, it is a Rebuild, which may
/// turn out to be the identity or fuse with its neighbours.
Conversion Conversions::translateIntersect(const Coercion &coercion,
                                           Conversion node) {
  if (!simplifies() || program.semantics.order != EvaluationOrder::ByValue)
    return as(ConversionKind::Fan, std::move(node));
  Conversion rebuild{
      .kind = ConversionKind::Rebuild,
      .index = static_cast<uint32_t>(types.operands(coercion.source).size())};
  for (ConversionId part : node.parts) {
    std::vector<ConversionId> steps = stepsOf(part);
    if (steps.empty() || at(steps[0]).kind != ConversionKind::Select)
      return as(ConversionKind::Fan, std::move(node));
    rebuild.sources.push_back(at(steps[0]).index);
    steps.erase(steps.begin());
    rebuild.parts.push_back(add({.parts = std::move(steps)}));
  }
  return rebuild;
}

Conversion Conversions::translateDistribute(const Coercion &coercion,
                                            Conversion node) {
  if (!takesEvidence(types, coercion.source))
    return {};
  TypeId former = coercion.target;
  if (types.is(former, TypeKind::Arrow))
    return as(ConversionKind::DistributeArrow, std::move(node));
  if (types.is(former, TypeKind::Variant)) {
    node.cases = casesBetween(former, former);
    return as(ConversionKind::DistributeTags, std::move(node));
  }
  invariant(types.is(former, TypeKind::Tuple) ||
                types.is(former, TypeKind::Record),
            "a quantifier is distributed over no former");
  node.index = types.operands(former).size();
  return as(ConversionKind::DistributeFields, std::move(node));
}

/// Nothing looks into a value of Top, so any value will do, unless it would
/// have to be computed first.
ConversionId Conversions::topLikeValue(TypeId type) {
  if (type == topType && simplifies() &&
      program.semantics.order == EvaluationOrder::ByValue)
    return noConversion;
  if (auto found = topLikeValues.find(type); found != topLikeValues.end())
    return found->second;
  checkStackDepth();
  Conversion node{ConversionKind::Fan};
  switch (types.kind(type)) {
  case TypeKind::Arrow:
    node = {ConversionKind::Abstract, {topLikeValue(types.result(type))}};
    break;
  case TypeKind::Mu:
    node = {ConversionKind::Sequence, {topLikeValue(types.body(type))}};
    break;
  case TypeKind::Record:
    for (TypeId member : types.operands(type))
      node.parts.push_back(topLikeValue(types.fieldType(member)));
    break;
  case TypeKind::Intersection:
    for (TypeId operand : types.operands(type))
      node.parts.push_back(topLikeValue(operand));
    break;
  default:
    node = {ConversionKind::Drop};
  }
  return topLikeValues[type] = add(std::move(node));
}

} // namespace subsume::lowering
