#include "ir/interpret/Casts.h"

#include "support/DeepStack.h"

namespace subsume::interpreter {

bool followsCoercions(const core::Program &program) {
  return program.derivesCoercions() &&
         (program.semantics.computesWithCoercions ||
          program.semantics.order != EvaluationOrder::ByValue);
}

Value Casts::convert(CoercionId id, Value value, Value evidence) {
  checkStackDepth();
  const Coercion &coercion = program.coercions[id];
  auto tag = static_cast<uint32_t>(id);
  switch (coercion.kind) {
  case CoercionKind::Identity:
  case CoercionKind::FromBot:
  case CoercionKind::Fold:
  case CoercionKind::Unfold:
  case CoercionKind::Alias:
  case CoercionKind::Sequence:
    for (CoercionId part : coercion.parts)
      value = convert(part, value, evidence);
    return value;
  case CoercionKind::ToTop:
    return {};
  case CoercionKind::TopLike:
    return topLikeValue(coercion.target);
  case CoercionKind::IntToReal:
    if (value.isThunk())
      return heap.make(Kind::Conversion, tag, {value});
    return heap.real(value.asNumber());
  case CoercionKind::Select:
    if (value.isThunk())
      return heap.make(Kind::Conversion, tag, {value});
    return value.as(Kind::Data)[coercion.index];
  case CoercionKind::Record:
    return convertRecord(coercion, value, evidence);
  case CoercionKind::Intersect: {
    std::vector<Value> entries;
    for (CoercionId part : coercion.parts)
      entries.push_back(convert(part, value, evidence));
    return heap.make(Kind::Data, 0, entries);
  }
  case CoercionKind::Generalize:
    if (!takesEvidence(program.types, coercion.target))
      return convert(coercion.parts[0], value, evidence);
    [[fallthrough]];
  case CoercionKind::Arrow:
  case CoercionKind::Abstract:
    return heap.make(Kind::Wrapper, tag, {value, evidence});
  case CoercionKind::Instantiate:
    if (!takesEvidence(program.types, coercion.source))
      return value;
    return heap.make(Kind::Call, 0, {value, bundle(coercion.parts, evidence)});
  case CoercionKind::Supply: {
    Value argument =
        Environments::lookupEvidence(evidence, EvidenceId{coercion.index});
    return heap.make(Kind::Call, 0,
                     {value, convert(coercion.parts[0], argument, evidence)});
  }
  case CoercionKind::Hypothesis: {
    EvidenceId variable{coercion.index};
    if (program.coercions[variable].isAssumed)
      return value;
    Object &proof =
        Environments::lookupEvidence(evidence, variable).as(Kind::Proof);
    return convert(CoercionId{proof.tag}, value, proof[0]);
  }
  default:
    internalError("no program computes with a coercion of this kind");
  }
}

Value Casts::convertRecord(const Coercion &coercion, Value value,
                           Value evidence) {
  std::vector<std::pair<uint32_t, Value>> fields;
  for (TypeId member : program.types.operands(coercion.target)) {
    uint32_t label = program.types.label(member).index();
    fields.emplace_back(label, convert(coercion.parts[fields.size()],
                                       fieldOf(value, label), evidence));
  }
  return heap.record(std::move(fields));
}

Value Casts::callWrapper(Object &wrapper, Value argument) {
  const Coercion &coercion = program.coercions[CoercionId{wrapper.tag}];
  Value value = wrapper[0], evidence = wrapper[1];
  CoercionId first = coercion.parts[0];
  if (coercion.kind == CoercionKind::Generalize)
    return convert(first, value, unbundle(coercion.binds, argument, evidence));
  if (coercion.kind == CoercionKind::Abstract)
    return convert(
        first, value,
        environments.bindEvidence(evidence, coercion.binds[0], argument));
  Value call =
      heap.make(Kind::Call, 0, {value, convert(first, argument, evidence)});
  if (program.semantics.order == EvaluationOrder::ByValue)
    return call;
  return convert(coercion.parts[1], call, evidence);
}

Value Casts::topLikeValue(TypeId type) {
  SharedValues made;
  return topLikeValue(type, made);
}

Value Casts::topLikeValue(TypeId type, SharedValues &made) {
  checkStackDepth();
  TypeStore &types = program.types;
  switch (types.kind(type)) {
  case TypeKind::Arrow:
    return heap.make(Kind::Constant, static_cast<uint32_t>(types.result(type)),
                     {});
  case TypeKind::Mu:
    return topLikeValue(types.body(type), made);
  case TypeKind::Record: {
    std::vector<std::pair<uint32_t, Value>> fields;
    for (TypeId member : types.operands(type))
      fields.emplace_back(types.label(member).index(),
                          topLikeValue(types.fieldType(member), made));
    return heap.record(std::move(fields));
  }
  case TypeKind::Intersection: {
    // Records have one field, so only here can a type branch.
    if (auto found = made.find(type); found != made.end())
      return found->second;
    std::vector<Value> entries;
    for (TypeId operand : types.operands(type))
      entries.push_back(topLikeValue(operand, made));
    return made[type] = heap.make(Kind::Data, 0, entries);
  }
  default:
    return {};
  }
}

Value Casts::bundle(CoercionList parts, Value evidence) {
  std::vector<Value> proofs;
  for (CoercionId part : parts) {
    const Coercion &coercion = program.coercions[part];
    EvidenceId variable{coercion.index};
    // Evidence that is only passed on must not grow at each call.
    if (coercion.kind == CoercionKind::Hypothesis &&
        !program.coercions[variable].isAssumed)
      proofs.push_back(Environments::lookupEvidence(evidence, variable));
    else
      proofs.emplace_back(
          heap.make(Kind::Proof, static_cast<uint32_t>(part), {evidence}));
  }
  return heap.make(Kind::Data, 0, proofs);
}

Value Casts::unbundle(EvidenceList variables, Value bundle, Value evidence) {
  for (size_t n = 0; n < variables.size(); ++n)
    evidence = environments.bindEvidence(evidence, variables[n],
                                         bundle.as(Kind::Data)[n]);
  return evidence;
}

} // namespace subsume::interpreter
