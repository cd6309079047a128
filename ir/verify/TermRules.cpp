#include "ir/verify/TermRules.h"

#include "support/DeepStack.h"
#include "support/Restore.h"

namespace subsume::verify {

using namespace core;

void TermRules::check(const Term &term) {
  checkStackDepth();
  if (term.span.known())
    judge.place = term.span;
  judge.require(types.isClosed(term.type), "a type has a loose index");
  judge.requireSame(term.type, conclude(term), "the type of the term");
}

TypeId TermRules::typeOf(const Term *part) {
  Span whole = judge.place;
  check(*part);
  judge.place = whole;
  return part->type;
}

std::vector<TypeId> TermRules::typesOf(TermList parts) {
  std::vector<TypeId> all;
  for (const Term *part : parts)
    all.push_back(typeOf(part));
  return all;
}

TypeId TermRules::conclude(const Term &term) {
  switch (term.kind) {
  case TermKind::Literal:
    return core::typeOf(term.as<Literal>().value);
  case TermKind::Reference:
    context.use(term.as<Reference>().variable, term.type);
    return term.type;
  case TermKind::Lambda:
    return lambda(term.as<Lambda>());
  case TermKind::Apply:
    return apply(term.as<Apply>());
  case TermKind::Let:
    return let(term.as<Let>());
  case TermKind::LetRec:
    return letRec(term.as<LetRec>());
  case TermKind::If:
    return choose(term.as<If>());
  case TermKind::Case:
    return match(term.as<Case>());
  case TermKind::Operation:
    return resultOf(judge, term.as<Operation>(),
                    typesOf(term.as<Operation>().operands));
  case TermKind::Tuple:
    return types.tuple(typesOf(term.as<Tuple>().components));
  case TermKind::Project:
    return project(term.as<Project>());
  case TermKind::Record:
    return record(term.as<Record>());
  case TermKind::Field:
    return field(term.as<Field>());
  case TermKind::Construct:
    return construct(term.as<core::Construct>());
  case TermKind::Intersect:
    return intersect(term.as<Intersect>());
  case TermKind::Coerce:
    context.requireCoercion(term.as<Coerce>().coercion,
                            typeOf(term.as<Coerce>().operand), term.type,
                            Role::Conversion);
    return term.type;
  case TermKind::TypeLambda:
    return typeLambda(term.as<TypeLambda>());
  case TermKind::TypeApply:
    return typeApply(term.as<TypeApply>());
  case TermKind::Pack:
    return pack(term.as<Pack>());
  case TermKind::Unpack:
    return unpack(term.as<Unpack>());
  }
  judge.refuse("a term has no form");
}

TypeId TermRules::lambda(const Lambda &term) {
  Context::Local local(context);
  Restore delays(context.delays);
  ++context.delays;
  TypeId param = judge.program[term.param].type;
  context.bind(term.param, param);
  return types.arrow(param, typeOf(term.body));
}

TypeId TermRules::apply(const Apply &term) {
  TypeId arrow = judge.requireKind(typeOf(term.function), TypeKind::Arrow,
                                   "the type of the function");
  judge.requireSame(typeOf(term.argument), types.param(arrow),
                    "the type of the argument");
  return types.result(arrow);
}

void TermRules::define(const Binding &binding) {
  const Variable &variable = judge.program[binding.variable];
  judge.open(variable.generics);
  context.requireArbitrary(variable.generics);
  judge.requireSame(typeOf(binding.value), variable.type,
                    "the type of the bound value");
  context.define(binding.variable);
}

TypeId TermRules::let(const Let &term) {
  Context::Local local(context);
  define(term.binding);
  context.declare(term.binding.variable);
  context.define(term.binding.variable);
  return typeOf(term.body);
}

TypeId TermRules::letRec(const LetRec &term) {
  Context::Local local(context);
  for (const Binding &binding : term.bindings)
    context.declare(binding.variable);
  for (const Binding &binding : term.bindings)
    define(binding);
  return typeOf(term.body);
}

TypeId TermRules::choose(const If &term) {
  judge.requireSame(typeOf(term.condition), boolType, "the condition's type");
  judge.requireSame(typeOf(term.whenTrue), term.type, "the type of a branch");
  return typeOf(term.whenFalse);
}

TypeId TermRules::match(const Case &term) {
  TypeId subject = typeOf(term.subject);
  for (const Branch &branch : term.branches) {
    Context::Local local(context);
    checkPattern(judge, context, *branch.pattern, subject);
    judge.requireSame(typeOf(branch.body), term.type, "the type of a branch");
  }
  return term.type;
}

TypeId TermRules::project(const Project &term) {
  TypeList components = types.operands(judge.requireKind(
      typeOf(term.tuple), TypeKind::Tuple, "the type of the tuple"));
  judge.require(term.index < components.size(), "there is no such component");
  return components[term.index];
}

TypeId TermRules::record(const Record &term) {
  std::unordered_set<Symbol> distinct(term.labels.begin(), term.labels.end());
  judge.require(term.labels.size() == term.values.size() &&
                    distinct.size() == term.labels.size(),
                "a record does not have one value for each label");
  std::vector<TypeId> fields = typesOf(term.values);
  for (size_t i = 0; i < fields.size(); ++i)
    fields[i] = types.field(term.labels[i], fields[i]);
  return types.record(std::move(fields));
}

TypeId TermRules::field(const Field &term) {
  std::optional<TypeId> member =
      types.findMember(judge.requireKind(typeOf(term.record), TypeKind::Record,
                                         "the type of the record"),
                       term.label);
  judge.require(member.has_value(), "there is no such field");
  return types.fieldType(*member);
}

TypeId TermRules::construct(const core::Construct &term) {
  std::optional<std::vector<TypeId>> payloads =
      judge.payloadsOf(term.type, term.tag);
  judge.require(payloads && payloads->size() == term.arguments.size(),
                "the type has no such tag");
  for (size_t i = 0; i < payloads->size(); ++i)
    judge.requireSame(typeOf(term.arguments[i]), (*payloads)[i],
                      "the type of a payload");
  return term.type;
}

TypeId TermRules::intersect(const Intersect &term) {
  std::vector<TypeId> parts = typesOf(term.parts);
  return judge.logic.hasDistribution ? types.nestedIntersection(parts)
                                     : types.intersection(parts);
}

/// Whether `/\` or `block` at this type makes a function when it is erased.
static bool delaysBody(Judge &judge, TypeId binder) {
  TypeKind kind = judge.types.kind(binder);
  judge.require(kind == TypeKind::Forall || kind == TypeKind::Pi ||
                    kind == TypeKind::BlockForall,
                "a type abstraction has no quantified type");
  return kind == TypeKind::Pi ||
         (kind == TypeKind::Forall && !judge.logic.hasDistribution);
}

TypeId TermRules::typeLambda(const TypeLambda &term) {
  TypeId binder = judge.plain(term.type);
  judge.require(term.delays == delaysBody(judge, binder),
                "a type abstraction and its type differ on delaying");
  if (term.trial)
    trialRun(binder, *term.trial);
  Context::Local local(context);
  Restore delays(context.delays);
  context.delays += term.delays ? 1 : 0;
  context.open(binder, term.variables, term.evidence);
  judge.requireSame(typeOf(term.body), judge.bodyAt(binder, term.variables),
                    "the type of the body");
  return binder;
}

/// The evidence must solve the block, at types that are read off its
/// conclusions.
void TermRules::trialRun(TypeId binder, CoercionList evidence) {
  TypeId block = types.blockOf(
      judge.requireKind(binder, TypeKind::BlockForall, "the type of a trial"));
  std::vector<TypeId> conclusions;
  for (CoercionId part : evidence)
    conclusions.push_back(judge.conclusionOf(judge.coercions[part]));
  std::vector<TypeId> matched =
      judge.match(types.make(TypeKind::List, types.propositions(block)),
                  types.arity(block), types.make(TypeKind::List, conclusions));
  TypeList witnesses = matched;
  for (CoercionId part : evidence)
    if (judge.coercions[part].kind == CoercionKind::EvidencePart)
      witnesses = judge.coercions[part].typeArguments;

  TypeId some = types.make(TypeKind::Some, {&block, 1});
  context.requireProof(judge.coercions.add({.kind = CoercionKind::EvidenceTuple,
                                            .source = some,
                                            .target = some,
                                            .parts = evidence,
                                            .typeArguments = witnesses}),
                       Role::Proposition);
}

TypeId TermRules::typeApply(const TypeApply &term) {
  TypeId binder = judge.plain(typeOf(term.operand));
  judge.require(term.isDelayed == delaysBody(judge, binder),
                "a type application and its operand differ on delaying");
  context.requireEvidence(binder, term.arguments, term.evidence);
  return judge.bodyAt(binder, term.arguments);
}

TypeId TermRules::pack(const Pack &term) {
  TypeId exists =
      judge.requireKind(term.type, TypeKind::Exists, "the type of a package");
  context.requireEvidence(exists, {&term.hidden, 1}, term.evidence);
  judge.requireSame(typeOf(term.contents),
                    judge.bodyAt(exists, {&term.hidden, 1}),
                    "the type of the contents");
  return exists;
}

TypeId TermRules::unpack(const Unpack &term) {
  TypeId exists = judge.requireKind(typeOf(term.package), TypeKind::Exists,
                                    "the type of a package");
  Context::Local local(context);
  context.open(exists, {&term.hidden, 1}, term.evidence);
  context.bind(term.contents, judge.bodyAt(exists, {&term.hidden, 1}));
  judge.require(!types.mentions(term.type, term.hidden),
                "the hidden type escapes");
  return typeOf(term.body);
}

} // namespace subsume::verify
