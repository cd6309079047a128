#include "typecheck/pierce/Translation.h"

#include "typecheck/pierce/Erasure.h"
#include "typecheck/shared/Operators.h"

#include <unordered_set>

namespace subsume::pierce {

using core::Term;

const Term *abstractType(core::Program &program, BoundEvidence &evidence,
                         Span span, TypeId variable, const Term *body) {
  TypeId type = quantify(program.types, TypeKind::Forall, variable, body->type);
  return program.make(core::TypeLambda{{span, type},
                                       program.list({variable}),
                                       program.list({evidence.of(variable)}),
                                       body,
                                       false});
}

const Term *intersectTerms(core::Program &program, Span span,
                           const std::vector<const Term *> &parts) {
  if (parts.size() == 1)
    return parts[0];
  std::vector<TypeId> operands;
  operands.reserve(parts.size());
  for (const Term *part : parts)
    operands.push_back(part->type);
  return program.make(core::Intersect{
      {span, program.types.nestedIntersection(operands)}, program.list(parts)});
}

const Term *applyTerm(core::Program &program, Span span, const Term *function,
                      const Term *argument) {
  return program.make(core::Apply{
      {span, program.types.result(function->type)}, function, argument});
}

const Term *Translation::translate(const Typing &typing) {
  checkStackDepth();
  if (typing.type == topType)
    return nothing(typing.phrase->span);
  if (!region)
    return typing.phrase->kind == PhraseKind::For ? outermostFor(typing)
                                                  : byRule(typing);
  Shared &shared = region->typings.at(&typing);
  return shared.uses > 1 ? callShared(typing, shared) : byRule(typing);
}

const Term *Translation::byRule(const Typing &typing) {
  const Phrase &phrase = *typing.phrase;
  switch (phrase.kind) {
  case PhraseKind::Literal:
    return program.literal(phrase.span, phrase.constant);
  case PhraseKind::Variable:
    return variableTerm(program, phrase);
  case PhraseKind::Lambda:
    return lambda(typing);
  case PhraseKind::TypeLambda:
    return typeLambda(typing);
  case PhraseKind::For:
    return alternatives(typing);
  case PhraseKind::Apply:
  case PhraseKind::TypeApply:
    return application(typing);
  case PhraseKind::Let: {
    const Term *value = translate(*typing.parts[0]);
    core::VariableId variable =
        declareVariable(program, *phrase.binders[0], value->type);
    return program.let(variable, value, translate(*typing.parts[1]));
  }
  case PhraseKind::LetRec:
    return letRec(typing);
  case PhraseKind::Ascription:
  case PhraseKind::Probe:
    return coerce(translate(*typing.parts[0]), typing.type);
  case PhraseKind::If:
    return conditional(typing);
  case PhraseKind::Operator:
    return operation(typing);
  }
  internalError("a phrase has no translation");
}

const Term *Translation::lambda(const Typing &typing) {
  core::VariableId param =
      declareVariable(program, *typing.phrase->binders[0], typing.types[0]);
  const Term *body = translate(*typing.parts[0]);
  return coerce(program.lambda(typing.phrase->span, param, body), typing.type);
}

const Term *Translation::typeLambda(const Typing &typing) {
  ++level;
  const Term *body = translate(*typing.parts[0]);
  --level;
  return coerce(abstractType(program, fmeet.derivation.evidence,
                             typing.phrase->span, typing.types[0], body),
                typing.type);
}

const Term *Translation::alternatives(const Typing &typing) {
  std::vector<const Term *> components;
  for (const Typing *part : typing.parts)
    components.push_back(translate(*part));
  return gather(typing, std::move(components));
}

// With several fits, the function and the argument are each bound once.
const Term *Translation::application(const Typing &typing) {
  static const Symbol names[] = {Symbol("f"), Symbol("a")};
  Span span = typing.phrase->span;
  std::array<const Term *, 2> parts{};
  std::vector<core::Binding> bound;
  for (size_t i = 0; i < typing.parts.size(); ++i) {
    parts.at(i) = translate(*typing.parts[i]);
    if (typing.fits.size() > 1)
      bound.push_back(
          {program.declare({names[i], parts[i]->type, span}), parts[i]});
  }
  std::vector<const Term *> components;
  for (const Fit &fit : typing.fits) {
    for (size_t i = 0; i < bound.size(); ++i)
      parts[i] = program.reference(bound[i].value->span, bound[i].variable);
    components.push_back(applyFit(span, parts[0], fit, parts[1]));
  }
  const Term *term = gather(typing, std::move(components));
  for (; !bound.empty(); bound.pop_back())
    term = program.let(bound.back().variable, bound.back().value, term);
  return term;
}

const Term *Translation::applyFit(Span span, const Term *function,
                                  const Fit &fit, const Term *argument) {
  function = program.coerce(
      function, *fmeet.derivation.select(function->type, fit.former),
      fit.former);
  TypeId domain = types.operands(fit.former)[0];
  if (argument)
    return applyTerm(program, span, function, coerce(argument, domain));
  return instantiate(span, function, fit.argument,
                     fmeet.derive(span, fit.argument, domain));
}

const Term *Translation::instantiate(Span span, const Term *function,
                                     TypeId argument, CoercionId evidence) {
  TypeId type = types.instantiate(types.body(function->type), argument);
  return program.make(core::TypeApply{{span, type},
                                      function,
                                      program.list({argument}),
                                      program.list({evidence}),
                                      false});
}

// Simplifying each component first leaves only selections to be made.
const Term *Translation::gather(const Typing &typing,
                                std::vector<const Term *> components) {
  for (const Term *&component : components)
    component = coerce(component, fmeet.simplifier.simplify(component->type));
  return coerce(intersectTerms(program, typing.phrase->span, components),
                typing.type);
}

std::vector<core::Binding> Translation::translateGroup(const Typing &typing) {
  const Phrase &phrase = *typing.phrase;
  bool failed = typing.types.empty();
  std::vector<core::Binding> bindings;
  for (size_t i = 0; i < phrase.binders.size(); ++i)
    bindings.push_back({declareVariable(program, *phrase.binders[i],
                                        failed ? topType : typing.types[i]),
                        nullptr});
  for (size_t i = 0; i < bindings.size(); ++i)
    bindings[i].value =
        failed ? nothing(phrase.parts[i]->span)
               : coerce(translate(*typing.parts[i]), typing.types[i]);
  return bindings;
}

const Term *Translation::letRec(const Typing &typing) {
  std::span<const core::Binding> group = program.list(translateGroup(typing));
  return program.make(core::LetRec{{typing.phrase->span, typing.type},
                                   group,
                                   translate(*typing.parts.back())});
}

const Term *Translation::conditional(const Typing &typing) {
  return program.make(
      core::If{{typing.phrase->span, typing.type},
               coerce(translate(*typing.parts[0]), boolType),
               coerce(translate(*typing.parts[1]), typing.type),
               coerce(translate(*typing.parts[2]), typing.type)});
}

const Term *Translation::operation(const Typing &typing) {
  std::vector<const Term *> operands;
  for (const Typing *part : typing.parts)
    operands.push_back(coerce(translate(*part), typing.types[0]));
  return operatorTerm(program, *typing.phrase, operandKindOf(typing.types[0]),
                      typing.type, operands);
}

const Term *Translation::outermostFor(const Typing &typing) {
  region = Region{level};
  countUses(typing);
  const Term *term = alternatives(typing);
  std::vector<core::Binding> functions = std::move(region->functions);
  region.reset();
  for (; !functions.empty(); functions.pop_back())
    term = program.let(functions.back().variable, functions.back().value, term);
  return term;
}

void Translation::countUses(const Typing &typing) {
  checkStackDepth();
  if (typing.type != topType && ++region->typings[&typing].uses == 1)
    for (const Typing *part : typing.parts)
      countUses(*part);
}

// Those that the region binds, each after the ones that its bound mentions.
std::vector<TypeId> Translation::typeVariablesOf(TypeList context) const {
  std::vector<TypeId> variables, pending(context.begin(), context.end());
  std::unordered_set<TypeId> seen;
  while (!pending.empty()) {
    TypeId type = pending.back();
    pending.pop_back();
    TypeNode node = types[type];
    if (node.level <= region->level || !seen.insert(type).second)
      continue;
    pending.insert(pending.end(), node.operands.begin(), node.operands.end());
    if (node.kind == TypeKind::Variable) {
      variables.push_back(type);
      pending.push_back(boundOf(types, type));
    }
  }
  std::sort(variables.begin(), variables.end(), [&](TypeId a, TypeId b) {
    return types[a].level < types[b].level;
  });
  return variables;
}

void Translation::defineShared(const Typing &typing, Shared &shared) {
  static const Symbol name("shared");
  const Phrase &phrase = *typing.phrase;
  std::vector<std::pair<Binder *, core::VariableId>> outer;
  for (size_t i = 0; i < phrase.free.size(); ++i)
    if (Binder *binder = phrase.free[i]; !binder->isType) {
      outer.emplace_back(binder, binder->variable);
      declareVariable(program, *binder, typing.context[i]);
    }
  const Term *function = byRule(typing);
  for (; !outer.empty(); outer.pop_back()) {
    auto [binder, variable] = outer.back();
    function = program.lambda(phrase.span, binder->variable, function);
    binder->variable = variable;
  }
  shared.typeParams = typeVariablesOf(typing.context);
  for (size_t i = shared.typeParams.size(); i-- > 0;)
    function = abstractType(program, fmeet.derivation.evidence, phrase.span,
                            shared.typeParams[i], function);
  shared.function = program.declare({name, function->type, phrase.span});
  region->functions.push_back({*shared.function, function});
}

const Term *Translation::callShared(const Typing &typing, Shared &shared) {
  if (!shared.function)
    defineShared(typing, shared);
  Span span = typing.phrase->span;
  const Term *term = program.reference(span, *shared.function);
  for (TypeId variable : shared.typeParams)
    term = instantiate(span, term, variable,
                       fmeet.derivation.evidence.toBound(variable));
  for (const Binder *binder : typing.phrase->free)
    if (!binder->isType)
      term = applyTerm(program, span, term,
                       program.reference(span, binder->variable));
  return term;
}

const Term *Translation::nothing(Span span) {
  return coerce(program.literal(span, {}), topType);
}

const Term *Translation::coerce(const Term *term, TypeId target) {
  return program.coerce(term, fmeet.derive(term->span, term->type, target),
                        target);
}

} // namespace subsume::pierce
