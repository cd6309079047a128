#include "typecheck/shared/TypeResolver.h"

#include "ir/core/TypePrinter.h"
#include "support/DeepStack.h"
#include "support/Restore.h"
#include "typecheck/shared/Mismatch.h"
#include "typecheck/shared/TypeScope.h"

#include <fmt/core.h>

namespace subsume {

bool RecursiveGroup::contains(const TypeStore &types, TypeId type) const {
  // The members of a group are declared one after the other.
  return types.is(type, TypeKind::Named) &&
         types.payload(type) - static_cast<uint32_t>(members[0].id) <
             members.size();
}

TypeId TypeResolver::resolve(const syntax::Type &type) {
  checkStackDepth();
  switch (type.kind) {
  case syntax::TypeKind::Name:
    return resolveName(type.as<syntax::NameType>());
  case syntax::TypeKind::Arrow: {
    TypeId param = resolve(*type.as<syntax::ArrowType>().param);
    return types.arrow(param, resolve(*type.as<syntax::ArrowType>().result));
  }
  case syntax::TypeKind::Meet:
    return resolveMeet(type.as<syntax::MeetType>());
  case syntax::TypeKind::Tuple:
    return types.tuple(resolveAll(type.as<syntax::TupleType>().components));
  case syntax::TypeKind::Record:
    return resolveRecord(type.as<syntax::RecordType>());
  case syntax::TypeKind::Variant:
    return resolveVariant(type.as<syntax::VariantType>());
  case syntax::TypeKind::Mu:
    return resolveMu(type.as<syntax::MuType>());
  case syntax::TypeKind::Quantified:
    return resolveQuantified(type.as<syntax::QuantifiedType>());
  case syntax::TypeKind::List:
    break;
  }
  reject(ErrorClass::Type, type.span,
         "a list of types can only instantiate a block",
         {{"the type of a pair is written `A * B`"}});
}

std::vector<TypeId>
TypeResolver::resolveAll(syntax::List<const syntax::Type *> list) {
  std::vector<TypeId> resolved;
  resolved.reserve(list.size());
  for (const syntax::Type *type : list)
    resolved.push_back(resolve(*type));
  return resolved;
}

TypeId TypeResolver::resolveName(const syntax::NameType &type) {
  const TypeName *meaning = session.typeNames.resolve(type.name);
  if (!meaning)
    return resolveUnknown(type);
  session.noteName(type.name.span, meaning->definition,
                   [&] { return describe(type.name.symbol, *meaning); });
  TypeId resolved = apply(type, *meaning);
  return type.stage ? resolveStage(type, resolved) : resolved;
}

TypeId TypeResolver::apply(const syntax::NameType &type,
                           const TypeName &meaning) {
  using enum TypeName::Kind;
  if (meaning.kind == Missing)
    session.rejectMissing(type.name.span, "type " + session.show(meaning.type),
                          [&](const Calculus &other) {
                            return meaning.type == topType ? other.hasTop
                                                           : other.hasBot;
                          });
  if (type.arguments.size() != meaning.arity)
    reject(ErrorClass::Type, type.span,
           fmt::format("{} takes {}, but is given {}",
                       backquoted(type.name.symbol.text()),
                       countOfArguments(meaning.arity), type.arguments.size()));
  if (meaning.kind == MuVariable)
    return types.muIndex(muDepth - 1 - meaning.depth);
  if (meaning.kind == QuantifiedVariable)
    return types.boundIndex(quantifierDepth - 1 - meaning.depth);
  if (meaning.kind == Fixed)
    return meaning.type;

  std::vector<TypeId> arguments = resolveAll(type.arguments);
  if (meaning.kind == Abbreviation) {
    TypeId expanded = types.instantiate(meaning.type, arguments);
    types.spell(expanded, {type.name.symbol, arguments});
    return expanded;
  }
  TypeId applied = types.rebuild(meaning.type, arguments);
  if (openGroup && openGroup->contains(types, applied))
    openGroup->uses.push_back({applied, openMember, type.span});
  return applied;
}

std::string TypeResolver::describe(Symbol name, const TypeName &meaning) const {
  std::string text = fmt::format("type {}", name.text());
  if (meaning.kind == TypeName::Kind::Abbreviation && meaning.arity == 0)
    return text + " = " +
           showType(types, meaning.type,
                    {.expandRoot = true, .scope = typeScopeOf(session)});
  if (types.is(meaning.type, TypeKind::Named) && meaning.arity == 0 &&
      !openGroup)
    return fmt::format("type rec {} = {}", name.text(),
                       showType(types, types.recursiveNameOf(meaning.type).body,
                                {.expandRoot = true}));
  if (meaning.kind == TypeName::Kind::Declared)
    return "type " + showType(types, meaning.type, {.expandRoot = true});
  if (types.is(meaning.type, TypeKind::Variable)) {
    TypeVariable variable = types.variableOf(meaning.type);
    if (variable.boundKind == BoundKind::Lower)
      return text + " :> " + showType(types, variable.bound);
    if (variable.bound != topType)
      return text + " <: " + showType(types, variable.bound);
  }
  return text;
}

TypeId TypeResolver::resolveUnknown(const syntax::NameType &type) {
  session.typeNames.rejectUnknown(type.name, "type");
}

TypeId TypeResolver::resolveStage(const syntax::NameType &, TypeId) {
  internalError("a stage reached a calculus that lacks them");
}

TypeId TypeResolver::resolveMeet(const syntax::MeetType &type) {
  // A nest of `&` is flattened once, and not again at each of its levels.
  std::vector<TypeId> operands;
  std::vector<const syntax::Type *> pending{&type};
  while (!pending.empty()) {
    const syntax::Type &next = *pending.back();
    pending.pop_back();
    if (next.is<syntax::MeetType>())
      pending.insert(pending.end(), next.as<syntax::MeetType>().parts.rbegin(),
                     next.as<syntax::MeetType>().parts.rend());
    else
      operands.push_back(resolve(next));
  }
  return types.intersection(operands);
}

TypeId TypeResolver::resolveRecord(const syntax::RecordType &type) {
  std::vector<syntax::Name> labels;
  std::vector<TypeId> fields;
  for (const syntax::FieldType &field : type.fields) {
    labels.push_back(field.label);
    fields.push_back(types.field(field.label.symbol, resolve(*field.type)));
  }
  requireDistinct(labels, "label");
  return types.record(std::move(fields));
}

TypeId TypeResolver::resolveVariant(const syntax::VariantType &type) {
  std::vector<syntax::Name> names;
  std::vector<TypeId> tags;
  for (const syntax::Constructor &tag : type.tags) {
    names.push_back(tag.name);
    tags.push_back(types.member(tag.name.symbol, resolveAll(tag.payload)));
  }
  requireDistinct(names, "tag");
  return types.variant(std::move(tags));
}

TypeId TypeResolver::resolveUnderMu(std::span<const syntax::Name> names,
                                    const syntax::Type &body) {
  LocalScope scope(session.typeNames);
  Restore depth(muDepth);
  for (syntax::Name name : names)
    session.typeNames.bind(name.symbol, {.kind = TypeName::Kind::MuVariable,
                                         .depth = muDepth,
                                         .definition = name.span});
  ++muDepth;
  return resolve(body);
}

TypeId TypeResolver::resolveMu(const syntax::MuType &type) {
  TypeId mu = types.mu(resolveUnderMu({&type.variable, 1}, *type.body));
  types.nameBinders(mu, {&type.variable.symbol, 1});
  return mu;
}

std::pair<BoundKind, TypeId>
TypeResolver::resolveBound(const syntax::Binder &binder) {
  if (binder.boundKind == syntax::BoundKind::None)
    return {BoundKind::Upper, topType};
  return {binder.boundKind == syntax::BoundKind::Upper ? BoundKind::Upper
                                                       : BoundKind::Lower,
          resolve(*binder.bound)};
}

TypeId TypeResolver::resolveQuantified(const syntax::QuantifiedType &type) {
  LocalScope scope(session.typeNames);
  Restore depth(quantifierDepth);
  std::vector<TypeVariable> opened;
  for (const syntax::Binder &binder : type.binders)
    for (syntax::Name name : binder.names) {
      auto [boundKind, bound] = resolveBound(binder);
      opened.push_back({name.symbol, 0, boundKind, bound});
      session.typeNames.bind(name.symbol,
                             {.kind = TypeName::Kind::QuantifiedVariable,
                              .depth = quantifierDepth++,
                              .definition = name.span});
    }
  TypeKind kind = type.quantifier == syntax::Quantifier::Forall
                      ? TypeKind::Forall
                      : TypeKind::Exists;
  TypeId result = resolve(*type.body);
  for (; !opened.empty(); opened.pop_back()) {
    const TypeVariable &binder = opened.back();
    result = types.quantifier(kind, binder.boundKind, binder.bound, result);
    types.nameBinders(result, {&binder.name, 1});
  }
  return result;
}

void TypeResolver::bind(syntax::Name name, TypeId type) {
  TypeName meaning{.type = type, .definition = name.span};
  session.typeNames.bind(name.symbol, meaning);
  session.noteName(name.span, name.span,
                   [&] { return describe(name.symbol, meaning); });
}

std::vector<TypeId>
TypeResolver::bindParameters(syntax::List<syntax::Name> params) {
  requireDistinct(params, "parameter");
  std::vector<TypeId> variables;
  for (syntax::Name param : params) {
    variables.push_back(types.freshVariable(param.symbol));
    bind(param, variables.back());
  }
  return variables;
}

TypeId TypeResolver::bindBounded(syntax::Name name, BoundKind boundKind,
                                 TypeId bound) {
  TypeId variable = types.freshVariable(name.symbol, boundKind, bound);
  bool isExtreme = bound == (boundKind == BoundKind::Upper ? botType : topType);
  bind(name, isExtreme ? bound : variable);
  return variable;
}

void TypeResolver::declare(const syntax::TypeDecl &decl) {
  if (decl.recursive)
    declareGroup(decl.definitions);
  else
    declareAbbreviation(decl.definitions[0]);
}

void TypeResolver::declareAbbreviation(
    const syntax::TypeDefinition &definition) {
  TypeName meaning{.kind = TypeName::Kind::Abbreviation,
                   .arity = static_cast<uint32_t>(definition.params.size()),
                   .definition = definition.name.span};
  {
    LocalScope scope(session.typeNames);
    std::vector<TypeId> params = bindParameters(definition.params);
    meaning.type = types.abstract(resolve(*definition.body), params);
  }
  session.typeNames.bind(definition.name.symbol, meaning);
  session.noteName(definition.name.span, definition.name.span,
                   [&] { return describe(definition.name.symbol, meaning); });
}

void TypeResolver::declareGroup(
    syntax::List<syntax::TypeDefinition> definitions) {
  RecursiveGroup group;
  std::vector<syntax::Name> names;
  for (const syntax::TypeDefinition &definition : definitions) {
    auto arity = static_cast<uint32_t>(definition.params.size());
    RecursiveNameId id =
        types.declare(RecursiveName{definition.name.symbol, arity});
    std::vector<TypeId> shownParams;
    for (syntax::Name param : definition.params)
      shownParams.push_back(types.freshVariable(param.symbol));
    session.typeNames.bind(definition.name.symbol,
                           {.kind = TypeName::Kind::Declared,
                            .type = types.named(id, shownParams),
                            .arity = arity,
                            .definition = definition.name.span});
    group.members.push_back({id, &definition});
    names.push_back(definition.name);
  }
  requireDistinct(names, "type name");

  Restore outerGroup(openGroup);
  openGroup = &group;
  for (openMember = 0; openMember < definitions.size(); ++openMember) {
    RecursiveGroup::Member &member = group.members[openMember];
    LocalScope scope(session.typeNames);
    member.params = bindParameters(member.definition->params);
    types[member.id].body =
        types.abstract(resolve(*member.definition->body), member.params);
  }
  checkGroup(group);
}

} // namespace subsume
