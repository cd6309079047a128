#include "typecheck/fcc/WellFounded.h"

#include "support/DeepStack.h"
#include "support/PairTable.h"

#include <fmt/core.h>

namespace subsume::fcc {
namespace {

const Note guards{"arrows, tuples, records, variants and `pi` are guards; "
                  "`forall`, `mu` and names are not"};
const Note whatConstrains{
    "an argument counts as part of a constraint if the name is indexed, or if "
    "its definition puts that parameter in one"};

bool isProposition(const TypeStore &types, TypeId type) {
  return types.is(type, TypeKind::Below) || types.is(type, TypeKind::Each) ||
         types.is(type, TypeKind::Some);
}

/// A use that applies a name of the group to more than parameters.
const RecursiveGroup::Use *irregularUse(const TypeStore &types,
                                        const RecursiveGroup &group) {
  std::unordered_set<TypeId> params;
  for (const RecursiveGroup::Member &member : group.members)
    params.insert(member.params.begin(), member.params.end());
  for (const RecursiveGroup::Use &use : group.uses)
    for (TypeId argument : types.operands(use.named))
      if (!params.contains(argument))
        return &use;
  return nullptr;
}

} // namespace

/// The least fixed point of the parameters that reach a proposition.
class WellFoundedness::GroupWalk {
public:
  GroupWalk(WellFoundedness &owner, const RecursiveGroup &group,
            TypeId firstType)
      : owner(owner), types(owner.types), group(group), firstType(firstType) {
    for (const RecursiveGroup::Member &member : group.members) {
      owner.constrained[member.id].resize(member.params.size());
      for (size_t i = 0; i < member.params.size(); ++i)
        places[member.params[i]] = {member.id, i};
    }
  }

  /// A name of the group that stands in a proposition of this member.
  std::optional<TypeId> walkMember(const RecursiveGroup::Member &member) {
    walk(types.instantiate(types[member.id].body, member.params), false);
    return offender;
  }

private:
  void walk(TypeId type, bool inProposition) {
    checkStackDepth();
    if (type < firstType || !seen.insert(type, inProposition, true).second)
      return;
    if (inProposition && group.contains(types, type) && !offender)
      offender = type;
    if (inProposition && places.contains(type))
      constrain(type);
    TypeList parts = types.operands(type);
    bool isName = types.is(type, TypeKind::Named);
    for (size_t i = 0; i < parts.size(); ++i) {
      if (group.contains(types, type))
        passedFor[memberOf(type).params[i]].push_back(parts[i]);
      walk(parts[i], inProposition || isProposition(types, type) ||
                         (isName && owner.constrains(type, i)));
    }
  }

  void constrain(TypeId param) {
    auto [name, position] = places[param];
    owner.constrained[name][position] = true;
    for (TypeId argument : std::exchange(passedFor[param], {}))
      walk(argument, true);
  }

  const RecursiveGroup::Member &memberOf(TypeId named) const {
    return group.members[types.payload(named) -
                         static_cast<uint32_t>(group.members[0].id)];
  }

  WellFoundedness &owner;
  TypeStore &types;
  const RecursiveGroup &group;
  TypeId firstType;
  std::unordered_map<TypeId, std::pair<RecursiveNameId, size_t>> places;
  /// The arguments that have been seen for each parameter.
  std::unordered_map<TypeId, std::vector<TypeId>> passedFor;
  PairTable<bool> seen;
  std::optional<TypeId> offender;
};

void WellFoundedness::checkGroup(const RecursiveGroup &group,
                                 std::span<const Span> binders,
                                 TypeId firstType) {
  bool isIndexed = irregularUse(types, group);
  for (const RecursiveGroup::Member &member : group.members) {
    types[member.id].isIndexed = isIndexed;
    const syntax::Name &name = member.definition->name;
    if (forms.head(types[member.id].body) == forms.circular)
      reject(ErrorClass::Contractive, name.span,
             fmt::format("{} unfolds for ever, and never reaches a guard",
                         backquoted(name.symbol.text())),
             {guards});
  }
  GroupWalk walk(*this, group, firstType);
  for (size_t i = 0; i < group.members.size(); ++i) {
    std::optional<TypeId> offender = walk.walkMember(group.members[i]);
    if (!offender)
      continue;
    std::string message =
        fmt::format("{} occurs in a constraint of its own `type rec`",
                    backquoted(types.recursiveNameOf(*offender).name.text()));
    for (const RecursiveGroup::Use &use : group.uses)
      if (use.within == i && use.named == *offender &&
          std::any_of(binders.begin(), binders.end(), [&](Span binder) {
            return binder.begin <= use.span.begin && use.span.end <= binder.end;
          }))
        reject(ErrorClass::Contractive, use.span, message);
    reject(ErrorClass::Contractive, group.members[i].definition->body->span,
           message, {whatConstrains});
  }
}

void WellFoundedness::requireGuard(const syntax::MuType &written, TypeId mu) {
  if (forms.head(types.body(mu)) == types.muIndex(0))
    reject(
        ErrorClass::Contractive, written.span,
        fmt::format("{} is at the head of its own definition, under no guard",
                    backquoted(written.variable.symbol.text())),
        {guards});
}

void WellFoundedness::requireOutsidePropositions(const syntax::MuType &written,
                                                 TypeId mu) {
  // If the variable of an outer `mu` is there too, that one is rejected.
  if (looseInPropositions(types.body(mu)) != 1)
    return;
  reject(ErrorClass::Contractive, written.span,
         fmt::format("{} occurs in a constraint of its own definition",
                     backquoted(written.variable.symbol.text())),
         types[mu].hasName ? std::vector{whatConstrains} : std::vector<Note>());
}

bool WellFoundedness::constrains(TypeId named, size_t argument) {
  return forms.isIndexed(named) ||
         constrained[static_cast<RecursiveNameId>(types.payload(named))]
                    [argument];
}

uint32_t WellFoundedness::looseInPropositions(TypeId type) {
  checkStackDepth();
  TypeNode node = types[type];
  if (node.looseMu == 0 || isProposition(types, type))
    return node.looseMu;

  if (auto known = looseIndices.find(type); known != looseIndices.end())
    return known->second;
  uint32_t loose = 0;
  for (size_t i = 0; i < node.operands.size(); ++i)
    loose = std::max(loose, node.kind == TypeKind::Named && constrains(type, i)
                                ? types[node.operands[i]].looseMu
                                : looseInPropositions(node.operands[i]));
  if (node.kind == TypeKind::Mu && loose > 0)
    --loose;
  return looseIndices[type] = loose;
}

} // namespace subsume::fcc
