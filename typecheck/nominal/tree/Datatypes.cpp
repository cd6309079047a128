#include "typecheck/nominal/tree/Datatypes.h"

#include "support/DeepStack.h"
#include "support/PairTable.h"

#include <fmt/core.h>

namespace subsume::nominal {
namespace {

/// Figure 3.2: (refl), (trans), (hat) and (infty), in closed form.
bool isAtMost(WrittenStage lower, WrittenStage upper) {
  return upper.isInfinite() ||
         (lower.variable == upper.variable && lower.offset <= upper.offset);
}

std::string showStage(const TypeStore &types, WrittenStage stage) {
  if (stage.isInfinite())
    return "`inf`";
  std::string text = types.variableOf(stage.variable).name.str();
  return backquoted(
      stage.offset == 0 ? text : fmt::format("{}+{}", text, stage.offset));
}

DatatypeSet::iterator placeOf(DatatypeSet &set, DatatypeId id) {
  return std::lower_bound(set.begin(), set.end(), id);
}

} // namespace

Datatypes::Datatypes(Session &session, TypeFacts &facts)
    : constructorStage(session.types.freshVariable(Symbol("s"))),
      session(session), types(session.types), facts(facts) {}

DatatypeId Datatypes::declare(syntax::Name name, uint32_t arity,
                              std::optional<DatatypeId> first) {
  DatatypeId id = types.declare(Datatype{name.symbol, arity});
  entries.resize(static_cast<uint32_t>(id));
  entries.push_back({name.span, first.value_or(id), {id}, {id}});
  entries.back().strictParams.assign(arity, true);
  declared.push_back(id);
  session.onRollback([this] { declared.pop_back(); });
  return id;
}

void Datatypes::addConstructor(DatatypeId id,
                               Datatype::Constructor constructor) {
  std::vector<Datatype::Constructor> &constructors = types[id].constructors;
  entries[static_cast<uint32_t>(id)].positions[constructor.name] =
      constructors.size();
  constructors.push_back(std::move(constructor));
}

void Datatypes::relate(DatatypeId sub, DatatypeId super) {
  auto uppers = [this](DatatypeId id) -> DatatypeSet & {
    return entries[static_cast<uint32_t>(id)].above;
  };
  auto lowers = [this](DatatypeId id) -> DatatypeSet & {
    return entries[static_cast<uint32_t>(id)].below;
  };
  std::vector<std::pair<DatatypeId, DatatypeId>> added;
  for (DatatypeId lower : below(sub))
    for (DatatypeId upper : above(super))
      if (!isBelow(lower, upper))
        added.emplace_back(lower, upper);
  for (auto [lower, upper] : added) {
    uppers(lower).insert(placeOf(uppers(lower), upper), upper);
    lowers(upper).insert(placeOf(lowers(upper), lower), lower);
  }
  session.onRollback([=, added = std::move(added)] {
    for (auto [lower, upper] : added) {
      uppers(lower).erase(placeOf(uppers(lower), upper));
      lowers(upper).erase(placeOf(lowers(upper), lower));
    }
  });
}

std::string Datatypes::nameOf(DatatypeId id) const {
  return backquoted(types[id].name.text());
}

std::vector<Symbol> Datatypes::tagsOf(DatatypeId id) const {
  std::vector<Symbol> tags;
  for (const Datatype::Constructor &constructor : types[id].constructors)
    tags.push_back(constructor.name);
  return tags;
}

const Datatype::Constructor *Datatypes::find(DatatypeId id,
                                             Symbol constructor) const {
  auto found = entry(id).positions.find(constructor);
  return found == entry(id).positions.end()
             ? nullptr
             : &types[id].constructors[found->second];
}

std::vector<TypeId>
Datatypes::fieldsAt(DatatypeId id, const Datatype::Constructor &constructor,
                    WrittenStage stage) const {
  std::vector<TypeId> fields = constructor.fields;
  if (!stage.isInfinite())
    for (TypeId &field : fields)
      field = facts.restage(field, [&](const Position &position) {
        return shareGroup(facts.headOf(position.data), id) ? stage
                                                           : WrittenStage();
      });
  return fields;
}

bool Datatypes::isBelow(DatatypeId sub, DatatypeId super) const {
  return std::binary_search(above(sub).begin(), above(sub).end(), super);
}

DatatypeSet Datatypes::familyOf(const DatatypeSet &members) const {
  std::set<DatatypeId> family(members.begin(), members.end());
  DatatypeSet pending = members;
  while (!pending.empty()) {
    DatatypeId next = pending.back();
    pending.pop_back();
    for (const DatatypeSet *related : {&above(next), &below(next)})
      for (DatatypeId id : *related)
        if (family.insert(id).second)
          pending.push_back(id);
  }
  return {family.begin(), family.end()};
}

DatatypeSet Datatypes::withArity(uint32_t arity) const {
  DatatypeSet found;
  for (DatatypeId id : declared)
    if (types[id].arity == arity)
      found.push_back(id);
  return found;
}

std::vector<Premise> premisesOf(const TypeStore &types, const TypeFacts &facts,
                                TypeId sub, TypeId super) {
  std::vector<Premise> premises;
  std::optional<Position> lower = facts.positionAt(sub);
  if (!lower) {
    structuralPremises(types, sub, super, premises);
    return premises;
  }
  TypeList arguments = types.operands(lower->data);
  TypeList bounds = types.operands(facts.positionAt(super)->data);
  for (uint32_t i = 0; i < arguments.size(); ++i)
    premises.push_back(
        {arguments[i],
         bounds[i],
         {Step::Kind::Argument, types.datatypeOf(lower->data).name, i}});
  return premises;
}

std::optional<std::string> Datatypes::clashAt(TypeId sub, TypeId super) const {
  std::optional<Position> lower = facts.positionAt(sub),
                          upper = facts.positionAt(super);
  if (!lower || !upper) {
    size_t partCount = types.operands(sub).size();
    if (types.kind(sub) == types.kind(super) && partCount > 0 &&
        partCount == types.operands(super).size())
      return std::nullopt;
    return describeClash(types, {sub}, {super});
  }
  DatatypeId from = facts.headOf(lower->data), to = facts.headOf(upper->data);
  if (!isBelow(from, to))
    return types[from].name == types[to].name
               ? bothWritten(nameOf(from))
               : fmt::format("{} is not a subtype of {}", nameOf(from),
                             nameOf(to));
  if (!isAtMost(lower->stage, upper->stage))
    return fmt::format("the stage {} of {} is not at most {}",
                       showStage(types, lower->stage), nameOf(from),
                       showStage(types, upper->stage));
  return std::nullopt;
}

std::optional<Mismatch> Datatypes::mismatchOf(TypeId sub, TypeId super) const {
  Mismatch mismatch;
  PairTable<bool> proved;
  auto holds = [&](auto &self, TypeId lower, TypeId upper) {
    checkStackDepth();
    if (lower == upper || !proved.insert(lower, upper, true).second)
      return true;
    if (std::optional<std::string> clash = clashAt(lower, upper)) {
      mismatch.clash = std::move(*clash);
      return false;
    }
    for (const Premise &premise : premisesOf(types, facts, lower, upper)) {
      mismatch.path.push_back(premise.step);
      if (!self(self, premise.sub, premise.super))
        return false;
      mismatch.path.pop_back();
    }
    return true;
  };
  if (holds(holds, sub, super))
    return std::nullopt;
  return mismatch;
}

std::optional<size_t> Datatypes::firstWiderField(DatatypeId sub,
                                                 DatatypeId super,
                                                 Symbol constructor,
                                                 WrittenStage stage) const {
  std::vector<TypeId> lower = fieldsAt(sub, *find(sub, constructor), stage),
                      upper = fieldsAt(super, *find(super, constructor), stage);
  for (size_t i = 0; i < lower.size(); ++i)
    if (mismatchOf(lower[i], upper[i]))
      return i;
  return std::nullopt;
}

} // namespace subsume::nominal
