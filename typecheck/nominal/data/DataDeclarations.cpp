// A group is read, checked for positivity, and only then related to its bases.
// All new edges are added before anything is inherited or tested, because
// `Even <= Nat` and `Odd <= Nat` each need the other. Strict overloading is
// transitive, so it is tested on the declared edges alone.

#include "typecheck/nominal/data/DataDeclarations.h"

#include "ir/core/TypePrinter.h"

#include <fmt/core.h>
#include <unordered_set>
#include <utility>

namespace subsume::nominal {
namespace {

struct DeclaredEdge {
  DatatypeId sub, super;
  Span span;
};

class DataChecker {
public:
  explicit DataChecker(Context &context)
      : context(context), session(context.session), types(context.types),
        datatypes(context.datatypes) {}

  void declareGroup(const syntax::DataDecl &decl);
  DatatypeId datatypeNamed(syntax::Name name);
  void addEdge(const DeclaredEdge &edge);
  void checkStrictOverloading();

private:
  WrittenDatatype declareName(const syntax::DataDefinition &definition,
                              std::optional<DatatypeId> first);
  void readFields(WrittenDatatype &datatype);
  void inherit(const WrittenDatatype &datatype);
  DatatypeId widestOffer(const WrittenDatatype &datatype, Symbol constructor);
  void addConstructor(DatatypeId id, syntax::Name name,
                      const std::vector<TypeId> &fields);
  void overload(Global &constructor, const Member &member, uint32_t fieldCount,
                Span span);
  std::vector<TypeId> parametersOf(DatatypeId id);
  std::string showField(DatatypeId id, Symbol constructor, size_t field,
                        WrittenStage stage);

  Context &context;
  Session &session;
  TypeStore &types;
  Datatypes &datatypes;
  std::vector<DeclaredEdge> edges;
};

std::vector<TypeId> DataChecker::parametersOf(DatatypeId id) {
  std::vector<TypeId> params;
  for (uint32_t i = 0; i < datatypes[id].arity; ++i)
    params.push_back(context.parameter(i));
  return params;
}

DatatypeId DataChecker::datatypeNamed(syntax::Name name) {
  const TypeName *meaning = session.typeNames.resolve(name);
  if (!meaning)
    session.typeNames.rejectUnknown(name, "datatype");
  if (types.is(meaning->type, TypeKind::Data)) {
    DatatypeId id = context.facts.headOf(meaning->type);
    std::vector<TypeId> params = parametersOf(id);
    // An abbreviation will do if it only renames the datatype.
    if (meaning->kind == TypeName::Kind::Declared ||
        (meaning->arity == params.size() &&
         types.instantiate(meaning->type, params) == types.data(id, params))) {
      session.noteName(name.span, meaning->definition, [&] {
        return "type " + showType(types, types.data(id, params));
      });
      return id;
    }
  }
  reject(ErrorClass::Scope, name.span,
         fmt::format("{} is not a datatype", backquoted(name.symbol.text())));
}

WrittenDatatype
DataChecker::declareName(const syntax::DataDefinition &definition,
                         std::optional<DatatypeId> first) {
  WrittenDatatype datatype{.syntax = &definition};
  for (syntax::Name base : definition.bases)
    datatype.bases.push_back(datatypeNamed(base));
  auto arity = static_cast<uint32_t>(definition.params.size());
  datatype.id = datatypes.declare(definition.name, arity, first);
  std::vector<TypeId> shownParams;
  for (syntax::Name param : definition.params)
    shownParams.push_back(types.freshVariable(param.symbol));
  TypeId type = types.data(datatype.id, shownParams);
  session.typeNames.bind(definition.name.symbol,
                         {.kind = TypeName::Kind::Declared,
                          .type = type,
                          .arity = arity,
                          .definition = definition.name.span});
  session.noteName(definition.name.span, definition.name.span,
                   [&] { return "type " + showType(types, type); });
  return datatype;
}

void DataChecker::readFields(WrittenDatatype &datatype) {
  LocalScope scope(session.typeNames);
  datatype.params = context.annotations.bindParameters(datatype.syntax->params);
  for (const syntax::Constructor &constructor : datatype.syntax->constructors) {
    datatype.fields.emplace_back();
    for (const syntax::Type *field : constructor.payload)
      datatype.fields.back().push_back(
          context.annotations.resolveField(*field));
  }
}

void DataChecker::declareGroup(const syntax::DataDecl &decl) {
  std::vector<syntax::Name> typeNames, constructorNames;
  for (const syntax::DataDefinition &definition : decl.definitions) {
    typeNames.push_back(definition.name);
    for (const syntax::Constructor &constructor : definition.constructors)
      constructorNames.push_back(constructor.name);
    if (context.rules.overloadsConstructors)
      requireDistinct(std::exchange(constructorNames, {}), "constructor");
  }
  requireDistinct(typeNames, "type name");
  requireDistinct(constructorNames, "constructor");

  std::vector<WrittenDatatype> group;
  for (const syntax::DataDefinition &definition : decl.definitions)
    group.push_back(declareName(
        definition, group.empty() ? std::nullopt : std::optional(group[0].id)));
  for (WrittenDatatype &datatype : group)
    readFields(datatype);
  checkPositivity(context, group);

  for (const WrittenDatatype &datatype : group)
    for (size_t i = 0; i < datatype.bases.size(); ++i)
      addEdge({datatype.bases[i], datatype.id, datatype.syntax->bases[i].span});
  for (WrittenDatatype &datatype : group) {
    inherit(datatype);
    for (size_t i = 0; i < datatype.fields.size(); ++i) {
      for (TypeId &field : datatype.fields[i])
        field = types.abstract(field, datatype.params);
      addConstructor(datatype.id, datatype.syntax->constructors[i].name,
                     datatype.fields[i]);
    }
  }
  checkStrictOverloading();

  if (session.inBundledLibrary) {
    datatypes.libraryNat = group[0].id;
    session.onRollback([&table = datatypes] { table.libraryNat.reset(); });
  }
}

void DataChecker::addEdge(const DeclaredEdge &edge) {
  std::string sub = datatypes.nameOf(edge.sub),
              super = datatypes.nameOf(edge.super);
  if (datatypes[edge.sub].arity != datatypes[edge.super].arity)
    reject(ErrorClass::Overloading, edge.span,
           fmt::format("{} cannot be a subtype of {}: it has {}, and {} has {}",
                       sub, super,
                       counted(datatypes[edge.sub].arity, "parameter"), super,
                       datatypes[edge.super].arity));
  if (edge.sub != edge.super && datatypes.isBelow(edge.super, edge.sub))
    reject(ErrorClass::Overloading, edge.span,
           fmt::format("{} cannot be a subtype of {}, which is already a "
                       "subtype of it",
                       sub, super));
  datatypes.relate(edge.sub, edge.super);
  edges.push_back(edge);
}

void DataChecker::inherit(const WrittenDatatype &datatype) {
  std::unordered_set<Symbol> present;
  for (const syntax::Constructor &constructor : datatype.syntax->constructors)
    present.insert(constructor.name.symbol);
  for (DatatypeId base : datatype.bases)
    for (const Datatype::Constructor &offer : datatypes[base].constructors)
      if (present.insert(offer.name).second)
        addConstructor(
            datatype.id, {offer.name},
            datatypes.find(widestOffer(datatype, offer.name), offer.name)
                ->fields);
}

DatatypeId DataChecker::widestOffer(const WrittenDatatype &datatype,
                                    Symbol constructor) {
  std::vector<DatatypeId> offers;
  for (DatatypeId base : datatype.bases)
    if (datatypes.find(base, constructor))
      offers.push_back(base);
  DatatypeId widest = offers[0];
  for (DatatypeId offer : offers)
    if (!datatypes.firstWiderField(widest, offer, constructor))
      widest = offer;
  for (DatatypeId offer : offers)
    if (auto field = datatypes.firstWiderField(offer, widest, constructor))
      reject(ErrorClass::Overloading, datatype.syntax->name.span,
             fmt::format("{} cannot inherit {}: its field {} is {} in {}, and "
                         "{} in {}",
                         datatypes.nameOf(datatype.id),
                         backquoted(constructor.text()), *field + 1,
                         showField(widest, constructor, *field, {}),
                         datatypes.nameOf(widest),
                         showField(offer, constructor, *field, {}),
                         datatypes.nameOf(offer)),
             {{"declare it again, with fields that are supertypes of both"}});
  return widest;
}

/// `name` has no span if the constructor is inherited.
void DataChecker::addConstructor(DatatypeId id, syntax::Name name,
                                 const std::vector<TypeId> &fields) {
  Datatype::Constructor declared{name.symbol, fields};
  std::vector<TypeId> params = parametersOf(id);
  WrittenStage stage;
  if (context.rules.hasStages)
    stage.variable = datatypes.constructorStage;
  // (cons)
  TypeId type =
      context.facts.typeAt({types.data(id, params), {stage.variable, 1}});
  std::vector<TypeId> staged = datatypes.fieldsAt(id, declared, stage);
  for (size_t i = staged.size(); i-- > 0;)
    type = types.arrow(types.instantiate(staged[i], params), type);
  Member member = context.writtenMember(type);
  member.datatype = id;
  datatypes.addConstructor(id, std::move(declared));

  if (auto known = context.overloadable.find(name.symbol);
      known != context.overloadable.end()) {
    if (!context.constructors.find(name.symbol))
      context.constructors.bind(name.symbol, known->second);
    overload(*known->second, member, fields.size(), name.span);
  } else {
    Global &global = context.addGlobal(Global::Kind::Constructor, name);
    global.generics = params;
    global.arity = fields.size();
    global.members.push_back(member);
    if (context.rules.overloadsConstructors) {
      context.overloadable[name.symbol] = &global;
      session.onRollback(
          [&table = context.overloadable, name] { table.erase(name.symbol); });
    }
    context.constructors.bind(name.symbol, &global);
  }
  if (name.span.known())
    session.noteName(name.span, name.span, [&] {
      return name.symbol.str() + " : " + showType(types, type);
    });
}

void DataChecker::overload(Global &constructor, const Member &member,
                           uint32_t fieldCount, Span span) {
  TypeId first = constructor.members[0].type;
  if (fieldCount != constructor.arity ||
      !context.facts.haveOneShape(first, member.type))
    reject(
        ErrorClass::Overloading, span,
        fmt::format("the constructor {} cannot have both the types {} and {}",
                    backquoted(constructor.name.text()), session.show(first),
                    session.show(member.type)),
        {{"declaring a constructor again overloads it, and its types may "
          "differ only in the names of datatypes"},
         {"first declared here", constructor.span}});
  constructor.members.push_back(member);
  session.onRollback([&constructor] { constructor.members.pop_back(); });
}

std::string DataChecker::showField(DatatypeId id, Symbol constructor,
                                   size_t field, WrittenStage stage) {
  TypeId type =
      datatypes.fieldsAt(id, *datatypes.find(id, constructor), stage)[field];
  return session.show(types.instantiate(type, parametersOf(id)));
}

void DataChecker::checkStrictOverloading() {
  for (const DeclaredEdge &edge : edges) {
    std::string sub = datatypes.nameOf(edge.sub),
                super = datatypes.nameOf(edge.super);
    auto requireFields = [&](Symbol name, WrittenStage stage, const char *why) {
      if (auto field =
              datatypes.firstWiderField(edge.sub, edge.super, name, stage))
        reject(ErrorClass::Overloading, edge.span,
               fmt::format("{0} cannot be a subtype of {1}: field {2} of {3} "
                           "is {4} in {0}, which is not a subtype of its {5} "
                           "in {1}",
                           sub, super, *field + 1, backquoted(name.text()),
                           showField(edge.sub, name, *field, stage),
                           showField(edge.super, name, *field, stage)),
               {{why}});
    };
    for (const Datatype::Constructor &constructor :
         datatypes[edge.sub].constructors) {
      if (!datatypes.find(edge.super, constructor.name))
        reject(ErrorClass::Overloading, edge.span,
               fmt::format("{} cannot be a subtype of {}, which lacks its "
                           "constructor {}",
                           sub, super, backquoted(constructor.name.text())));
      requireFields(constructor.name, {},
                    "a `case` on the supertype must be able to take apart a "
                    "value of the subtype");
      if (context.rules.hasStages)
        requireFields(constructor.name, {datatypes.constructorStage},
                      "a field from outside the group may have any size; "
                      "declare the two datatypes in one group, with `and`");
    }
  }
}

} // namespace

void declareData(Context &context, const syntax::DataDecl &decl) {
  DataChecker(context).declareGroup(decl);
}

void declareSubtypes(Context &context,
                     std::span<const syntax::SubtypeDecl *const> run) {
  DataChecker checker(context);
  std::vector<DeclaredEdge> edges;
  for (const syntax::SubtypeDecl *decl : run)
    edges.push_back({checker.datatypeNamed(decl->sub),
                     checker.datatypeNamed(decl->super), decl->span});
  for (const DeclaredEdge &edge : edges)
    checker.addEdge(edge);
  checker.checkStrictOverloading();
}

} // namespace subsume::nominal
