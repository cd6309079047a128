#include "typecheck/equi/CanonicalTypes.h"

#include "support/DeepStack.h"

#include <fmt/core.h>
#include <unordered_set>

namespace subsume::equi {

class CanonicalTypes::OccurrenceFinder {
public:
  explicit OccurrenceFinder(CanonicalTypes &resolver)
      : found(resolver.occurrences), binders(resolver.openBinders) {}

  void visit(const syntax::Type &type) {
    checkStackDepth();
    switch (type.kind) {
    case syntax::TypeKind::Name:
      return visitName(type.as<syntax::NameType>());
    case syntax::TypeKind::Arrow:
      visit(*type.as<syntax::ArrowType>().param);
      return visit(*type.as<syntax::ArrowType>().result);
    case syntax::TypeKind::Tuple:
      return visitAll(type.as<syntax::TupleType>().components);
    case syntax::TypeKind::Record:
      for (const syntax::FieldType &field :
           type.as<syntax::RecordType>().fields)
        visit(*field.type);
      return;
    case syntax::TypeKind::Variant:
      for (const syntax::Constructor &tag : type.as<syntax::VariantType>().tags)
        visitAll(tag.payload);
      return;
    case syntax::TypeKind::Mu: {
      const auto &mu = type.as<syntax::MuType>();
      LocalScope scope(binders);
      binders.bind(mu.variable.symbol, {&found[&mu], argumentDepth});
      return visit(*mu.body);
    }
    default:
      return;
    }
  }

private:
  void visitAll(syntax::List<const syntax::Type *> list) {
    for (const syntax::Type *type : list)
      visit(*type);
  }

  void visitName(const syntax::NameType &type) {
    if (OpenBinder *binder = binders.find(type.name.symbol))
      *binder->occurs =
          std::max(*binder->occurs, binder->argumentDepth == argumentDepth
                                        ? Occurs::Surely
                                        : Occurs::Perhaps);
    ++argumentDepth;
    visitAll(type.arguments);
    --argumentDepth;
  }

  decltype(occurrences) &found;
  Scope<OpenBinder> &binders;
  uint32_t argumentDepth = 0;
};

TypeId CanonicalTypes::resolveMu(const syntax::MuType &type) {
  if (!occurrences.contains(&type))
    OccurrenceFinder(*this).visit(type);
  // mu X. mu Y. C is mu X. C[X/Y], so the whole chain is one binder.
  std::vector<syntax::Name> names;
  Occurs occurs = Occurs::Never;
  const syntax::Type *body = &type;
  for (; body->is<syntax::MuType>(); body = body->as<syntax::MuType>().body) {
    names.push_back(body->as<syntax::MuType>().variable);
    occurs = std::max(occurs, occurrences[&body->as<syntax::MuType>()]);
  }
  if (occurs == Occurs::Never)
    return resolve(*body);
  return bindMu(type, resolveUnderMu(names, *body), occurs);
}

TypeId CanonicalTypes::bindMu(const syntax::MuType &type, TypeId body,
                              Occurs occurs) {
  TypeId variable = types.muIndex(0);
  if (body == variable)
    reject(
        ErrorClass::Contractive, type.span,
        "this `mu` only unfolds to itself, so it denotes no tree",
        {{"its variable must stand under `->`, a tuple, a record or a tag"}});
  if (occurs == Occurs::Perhaps && !types.usesMuVariable(body))
    return types.instantiateMu(body, botType);
  if (types.is(body, TypeKind::Named)) {
    if (openGroup && openGroup->contains(types, body))
      rejectIrregular(type.body->span, body);
    return bindMu(type, types.unfold(body), Occurs::Perhaps);
  }
  if (types.is(body, TypeKind::Mu))
    body = types.instantiateMu(types.body(body), variable);
  TypeId mu = types.mu(body);
  types.nameBinders(mu, {&type.variable.symbol, 1});
  return mu;
}

void CanonicalTypes::rejectIrregular(Span span, TypeId named) const {
  reject(
      ErrorClass::Contractive, span,
      fmt::format("inside its group, {} must be applied to exactly the "
                  "parameters of the definition, in order",
                  backquoted(types.recursiveNameOf(named).name.text())),
      {{"otherwise its tree need not be regular; calculus `fcc` allows it"}});
}

void CanonicalTypes::checkGroup(const RecursiveGroup &group) {
  for (const RecursiveGroup::Use &use : group.uses) {
    TypeList arguments = types.operands(use.named);
    const std::vector<TypeId> &params = group.members[use.within].params;
    if (!std::equal(arguments.begin(), arguments.end(), params.begin(),
                    params.end()))
      rejectIrregular(use.span, use.named);
  }
  std::vector<TypeId> heads;
  heads.reserve(group.members.size());
  for (const RecursiveGroup::Member &member : group.members)
    heads.push_back(types.abstract(headOf(group, member), member.params));
  for (size_t i = 0; i < heads.size(); ++i)
    types[group.members[i].id].body = heads[i];
}

/// U(N As), from the bodies as they were written.
TypeId CanonicalTypes::headOf(const RecursiveGroup &group,
                              const RecursiveGroup::Member &member) {
  auto rejectAs = [&](std::string_view what) {
    syntax::Name name = member.definition->name;
    reject(ErrorClass::Contractive, name.span,
           fmt::format("{} {}", backquoted(name.symbol.text()), what),
           {{"a recursive name must unfold to a base type, `->`, a tuple, a "
             "record or a variant"}});
  };
  TypeId self = types.named(member.id, member.params), type = self;
  std::unordered_set<TypeId> met;
  while (types.isRecursive(type)) {
    if (types.is(type, TypeKind::Mu))
      type = types.instantiateMu(types.body(type), self);
    else if (!group.contains(types, type) || met.insert(type).second)
      type = types.instantiate(types.recursiveNameOf(type).body,
                               types.operands(type));
    else
      rejectAs("unfolds for ever without reaching a constructor");
  }
  if (std::find(member.params.begin(), member.params.end(), type) !=
      member.params.end())
    rejectAs("unfolds to its own parameter");
  return type;
}

} // namespace subsume::equi
