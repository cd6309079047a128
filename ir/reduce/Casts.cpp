#include "ir/reduce/Casts.h"

#include "support/DeepStack.h"

namespace subsume::reduce {

using namespace core;

// The explicit translation of a lazy program has a tuple for each intersection,
// which only its coercions can take apart.
Casts::Casts(Program &program, const Unreached *unreached)
    : program(program), unreached(unreached),
      keepsCoercions(program.derivesCoercions() &&
                     (program.semantics.computesWithCoercions ||
                      program.semantics.order != EvaluationOrder::ByValue)) {}

const Pattern &Casts::asWritten(const Pattern *pattern) const {
  if (unreached && pattern->kind == PatternKind::Wildcard)
    if (auto found = unreached->patterns.find(pattern);
        found != unreached->patterns.end())
      return *found->second;
  return *pattern;
}

const Term *Casts::plainForm(const Term &term) {
  if (unreached)
    if (auto found = unreached->terms.find(&term);
        found != unreached->terms.end())
      return found->second;
  const TypeStore &types = program.types;
  switch (term.kind) {
  case TermKind::Coerce:
    return keepsCoercions ? nullptr : term.as<Coerce>().operand;
  case TermKind::Intersect:
    if (!keepsCoercions)
      return term.as<Intersect>().parts[0];
    return types.isFlatIntersection(term.type) ? flattened(term.as<Intersect>())
                                               : nullptr;
  case TermKind::TypeLambda:
    if (types.is(term.type, TypeKind::Pi))
      return nullptr;
    return keepsCoercions ? withEvidence(term) : term.as<TypeLambda>().body;
  case TermKind::TypeApply:
    // Of the type applications at Bot, only `!` is kept.
    if (TypeId type = term.as<TypeApply>().operand->type;
        types.is(type, TypeKind::Pi) ||
        (type == botType && term.as<TypeApply>().isDelayed))
      return nullptr;
    return keepsCoercions ? withEvidence(term) : term.as<TypeApply>().operand;
  case TermKind::Pack:
    return term.as<Pack>().contents;
  case TermKind::Unpack: {
    const auto &unpack = term.as<Unpack>();
    const Term *&let = plainForms[&term];
    if (!let)
      let = program.let(unpack.contents, unpack.package, unpack.body);
    return let;
  }
  default:
    return nullptr;
  }
}

const Term *Casts::withEvidence(const Term &term) {
  const Term *&plain = plainForms[&term];
  if (!plain)
    plain = term.kind == TermKind::TypeLambda
                ? abstract(term.as<TypeLambda>().evidence,
                           term.as<TypeLambda>().body)
                : supply(term.as<TypeApply>().operand,
                         term.as<TypeApply>().evidence);
  return plain;
}

/// A merge with one part for each operand of its type.
const Term *Casts::flattened(const Intersect &term) {
  const Term *&plain = plainForms[&term];
  if (plain)
    return plain;
  std::vector<const Term *> entries;
  std::vector<Binding> wholes;
  for (const Term *part : term.parts) {
    if (!program.types.isFlatIntersection(part->type)) {
      entries.push_back(part);
      continue;
    }
    wholes.push_back({fresh(), part});
    TypeList operands = program.types.operands(part->type);
    for (uint32_t i = 0; i < operands.size(); ++i)
      entries.push_back(
          coerce(program.coercions.add({.kind = CoercionKind::Select,
                                        .source = part->type,
                                        .target = operands[i],
                                        .index = i}),
                 program.reference({}, wholes.back().variable)));
  }
  plain = program.make(Intersect{{{}, topType}, program.list(entries)});
  for (const Binding &whole : wholes)
    plain = program.let(whole.variable, whole.value, plain);
  return plain;
}

VariableId Casts::fresh() { return program.declare({Symbol("x")}); }

VariableId Casts::variableOf(EvidenceId evidence) {
  auto [entry, isNew] = evidenceVariables.try_emplace(evidence);
  if (isNew)
    entry->second = program.declare({program.coercions[evidence].name});
  return entry->second;
}

const Term *Casts::coerce(CoercionId coercion, const Term *value) {
  return program.make(
      Coerce{{{}, program.coercions[coercion].target}, coercion, value});
}

const Term *Casts::call(const Term *function, const Term *argument) {
  return program.make(Apply{{{}, topType}, function, argument});
}

const Term *Casts::abstract(EvidenceList evidence, const Term *body) {
  for (size_t i = evidence.size(); i-- > 0;)
    body = program.lambda({}, variableOf(evidence[i]), body);
  return body;
}

const Term *Casts::supply(const Term *function, CoercionList evidence) {
  for (CoercionId coercion : evidence) {
    Cast cast = whole(coercion);
    function = call(function, program.lambda({}, cast.value, cast.body));
  }
  return function;
}

Casts::Cast Casts::whole(CoercionId coercion) {
  VariableId value = fresh();
  return {value, coerce(coercion, program.reference({}, value))};
}

Casts::Cast Casts::oneStep(CoercionId coercion) {
  auto [entry, isNew] = unfolded.try_emplace(coercion);
  if (isNew) {
    VariableId value = fresh();
    entry->second = {value, unfold(program.coercions[coercion],
                                   program.reference({}, value))};
  }
  return entry->second;
}

bool Casts::looksAtValue(const Coercion &coercion) {
  using enum CoercionKind;
  return coercion.kind == FromBot || coercion.kind == Arrow ||
         coercion.kind == Record || coercion.kind == Select;
}

const Term *Casts::unfold(const Coercion &coercion, const Term *value) {
  CoercionList parts = coercion.parts;
  auto evidence = static_cast<EvidenceId>(coercion.index);
  switch (coercion.kind) {
  case CoercionKind::Identity:
  case CoercionKind::Sequence:
  case CoercionKind::Alias:
  case CoercionKind::Fold:
  case CoercionKind::Unfold:
  case CoercionKind::IntToReal: // An operator at Real accepts an Int.
    for (CoercionId part : parts)
      value = coerce(part, value);
    return value;
  case CoercionKind::ToTop:
  case CoercionKind::TopLike:
    return topLike(coercion.target);
  case CoercionKind::Arrow: {
    Cast argument = whole(parts[0]);
    return program.lambda({}, argument.value,
                          coerce(parts[1], call(value, argument.body)));
  }
  case CoercionKind::Record: {
    Symbol label =
        program.types.label(program.types.operands(coercion.target)[0]);
    const Term *field = program.make(Field{{{}, topType}, value, label});
    return program.make(Record{{{}, topType},
                               program.list({label}),
                               program.list({coerce(parts[0], field)})});
  }
  case CoercionKind::Intersect: {
    std::vector<const Term *> entries;
    for (CoercionId part : parts)
      entries.push_back(coerce(part, value));
    return program.make(Intersect{{{}, topType}, program.list(entries)});
  }
  case CoercionKind::Hypothesis:
    if (program.coercions[evidence].isAssumed)
      return value;
    return call(program.reference({}, variableOf(evidence)), value);
  case CoercionKind::Generalize:
  case CoercionKind::Abstract:
    return abstract(coercion.binds, coerce(parts[0], value));
  case CoercionKind::Instantiate:
    return supply(value, parts);
  case CoercionKind::Supply:
    return call(value,
                coerce(parts[0], program.reference({}, variableOf(evidence))));
  default:
    internalError("a coercion of another calculus is being reduced");
  }
}

const Term *Casts::topLike(TypeId type) {
  const Term *&term = topLikeTerms[type];
  if (!term)
    term = makeTopLike(type);
  return term;
}

/// Zhou Def. 82.
const Term *Casts::makeTopLike(TypeId type) {
  checkStackDepth();
  TypeStore &types = program.types;
  std::vector<const Term *> parts;
  switch (types.kind(type)) {
  case TypeKind::Arrow:
    return program.lambda({}, fresh(), topLike(types.result(type)));
  case TypeKind::Mu:
    return topLike(types.body(type));
  case TypeKind::Record: {
    TypeId field = types.operands(type)[0];
    return program.make(
        Record{{{}, topType},
               program.list({types.label(field)}),
               program.list({topLike(types.fieldType(field))})});
  }
  case TypeKind::Intersection:
    for (TypeId operand : types.operands(type))
      parts.push_back(topLike(operand));
    return program.make(Intersect{{{}, topType}, program.list(parts)});
  default:
    return program.literal({}, {});
  }
}

} // namespace subsume::reduce
