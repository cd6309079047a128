#include "tests/generators/RandomTypes.h"

#include <array>

namespace subsume {
namespace {

constexpr unsigned labelCount = 4;

Symbol labelOf(TypeKind owner, unsigned number) {
  char first = owner == TypeKind::Record ? 'p' : 'P';
  return Symbol(std::string(1, static_cast<char>(first + number)));
}

} // namespace

RandomTypes::RandomTypes(TypeStore &types, Formers wanted, uint64_t seed)
    : types(types), formers(std::move(wanted)), engine(seed),
      constants{intType, intType, boolType},
      compounds{TypeKind::Arrow, TypeKind::Arrow, TypeKind::Arrow} {
  constants.insert(constants.end(), formers.top, topType);
  constants.insert(constants.end(), formers.bot, botType);
  constants.insert(constants.end(), formers.real, realType);
  constants.insert(constants.end(), formers.leaves.begin(),
                   formers.leaves.end());
  formers.intersections |= formers.nestedIntersections;
  auto offer = [&](bool isWanted, TypeKind kind, size_t weight) {
    compounds.insert(compounds.end(), isWanted ? weight : 0, kind);
  };
  offer(formers.tuples, TypeKind::Tuple, 1);
  offer(formers.records, TypeKind::Record, 1);
  offer(formers.variants, TypeKind::Variant, 1);
  offer(formers.mu, TypeKind::Mu, 3);
  offer(formers.intersections, TypeKind::Intersection, 2);
  offer(formers.forall, TypeKind::Forall, 2);
  offer(formers.exists, TypeKind::Exists, 1);
}

TypeId RandomTypes::leaf(Depth depth) {
  unsigned inScope = depth.mu + depth.quantified;
  if (inScope == 0 || oneIn(2))
    return constants[below(constants.size())];
  unsigned index = below(inScope);
  return index < depth.mu ? types.muIndex(index)
                          : types.boundIndex(index - depth.mu);
}

TypeId RandomTypes::member(TypeKind owner, unsigned label, unsigned size,
                           Depth depth) {
  std::vector<TypeId> payloads(owner == TypeKind::Record ? 1 : below(3));
  for (TypeId &payload : payloads)
    payload = generate(size / payloads.size(), depth);
  return types.member(labelOf(owner, label), payloads);
}

TypeId RandomTypes::withMembers(TypeKind kind, std::vector<TypeId> members) {
  return kind == TypeKind::Record ? types.record(std::move(members))
                                  : types.variant(std::move(members));
}

TypeId RandomTypes::intersect(TypeList parts) {
  if (formers.nestedIntersections && parts.size() > 1)
    return types.nestedIntersection(parts);
  return parts.size() == 1 ? parts[0] : types.intersection(parts);
}

TypeId RandomTypes::generate(unsigned size, Depth depth) {
  if (size <= 1)
    return leaf(depth);
  TypeKind kind = compounds[below(compounds.size())];
  switch (kind) {
  case TypeKind::Mu:
    return types.mu(generate(size - 1, {depth.mu + 1, depth.quantified}));
  case TypeKind::Forall:
  case TypeKind::Exists: {
    bool isLower = formers.lowerBounds && oneIn(3);
    TypeId bound =
        !isLower && oneIn(3) ? topType : generate(below(size) / 2, depth);
    TypeId body = generate(size - 1, {depth.mu, depth.quantified + 1});
    return types.quantifier(kind, isLower ? BoundKind::Lower : BoundKind::Upper,
                            bound, body);
  }
  case TypeKind::Record:
  case TypeKind::Variant: {
    bool isSingle = kind == TypeKind::Record && formers.singleFields;
    unsigned count = isSingle ? 1 : below(labelCount);
    unsigned first = below(isSingle ? 2 : labelCount);
    std::vector<TypeId> members(count);
    for (unsigned i = 0; i < count; ++i)
      members[i] =
          member(kind, (first + i) % labelCount, (size - 1) / count, depth);
    return withMembers(kind, std::move(members));
  }
  default:
    unsigned share = below(size);
    std::array parts{generate(share, depth), generate(size - 1 - share, depth)};
    return kind == TypeKind::Intersection ? intersect(parts)
                                          : types.make(kind, parts);
  }
}

/// `unguarded` counts the innermost `mu`s that no former separates from `type`.
bool RandomTypes::isAllowed(TypeId type, unsigned unguarded) const {
  if (!formers.contractive)
    return true;
  switch (types.kind(type)) {
  case TypeKind::MuIndex:
    return types.payload(type) >= unguarded;
  case TypeKind::Mu:
    ++unguarded;
    break;
  case TypeKind::Intersection:
  case TypeKind::Forall:
  case TypeKind::Exists:
    break;
  default:
    unguarded = 0;
  }
  TypeList parts = types.operands(type);
  return std::all_of(parts.begin(), parts.end(),
                     [&](TypeId part) { return isAllowed(part, unguarded); });
}

TypeId RandomTypes::type(unsigned size) {
  for (;;)
    if (TypeId made = generate(size, {}); isAllowed(made))
      return made;
}

TypeId RandomTypes::changeMembers(TypeId type, bool adds, Depth depth) {
  TypeKind kind = types.kind(type);
  TypeList old = types.operands(type);
  std::vector<TypeId> members(old.begin(), old.end());
  unsigned label = below(labelCount);
  if (!adds && !members.empty())
    members.erase(members.begin() + below(members.size()));
  else if (adds && !types.findMember(type, labelOf(kind, label)))
    members.push_back(member(kind, label, 1 + below(3), depth));
  return withMembers(kind, std::move(members));
}

/// Half of these give an equivalent type that is not an equal one.
TypeId RandomTypes::changeOperands(TypeId type, Aim aim, Depth depth) {
  std::vector<TypeId> parts = types.intersected(type);
  unsigned at = below(parts.size());
  if (oneIn(2)) {
    if (parts.size() > 1 && !oneIn(3))
      std::swap(parts[at], parts[(at + 1) % parts.size()]);
    else
      parts.push_back(formers.top && oneIn(2) ? topType : parts[at]);
  } else if (aim == Aim::Narrower) {
    parts.insert(parts.begin() + at, generate(1 + below(4), depth));
  } else if (parts.size() > 1) {
    parts.erase(parts.begin() + at);
  }
  return intersect(parts);
}

TypeId RandomTypes::changeHere(TypeId type, Aim aim, Depth depth) {
  if (aim == Aim::Any && oneIn(2))
    return generate(1 + below(3), depth);
  if (aim == Aim::Any)
    aim = oneIn(2) ? Aim::Wider : Aim::Narrower;
  bool widens = aim == Aim::Wider;
  TypeKind kind = types.kind(type);

  if (formers.intersections && (kind == TypeKind::Intersection || oneIn(3)))
    return changeOperands(type, aim, depth);
  if (kind == TypeKind::Mu && formers.unfoldings && !oneIn(4))
    return types.instantiateMu(types.body(type), type);
  if (kind == TypeKind::Record && !formers.singleFields)
    return changeMembers(type, !widens, depth);
  if (kind == TypeKind::Variant)
    return changeMembers(type, widens, depth);
  if (formers.real && type == (widens ? intType : realType) && !oneIn(4))
    return widens ? realType : intType;
  if (type == (widens ? botType : topType))
    return generate(1 + below(3), depth);
  // Another leaf is now and then a variable's bound, or a variable below it.
  if (depth.quantified > 0 && oneIn(2))
    return leaf(depth);
  if (widens ? formers.top : formers.bot)
    return widens ? topType : botType;
  return type;
}

TypeId RandomTypes::changeWithin(TypeId type, Aim aim, Depth depth) {
  TypeKind kind = types.kind(type);
  TypeList old = types.operands(type);
  if (kind == TypeKind::Member && old.empty())
    return type;
  bool hasOwnChanges = kind == TypeKind::Record || kind == TypeKind::Variant ||
                       kind == TypeKind::Intersection ||
                       (kind == TypeKind::Mu && formers.unfoldings);
  if (old.empty() ||
      (kind != TypeKind::Member && oneIn(hasOwnChanges ? 3 : 12)))
    return changeHere(type, aim, depth);

  bool isQuantifier = kind == TypeKind::Forall || kind == TypeKind::Exists;
  unsigned at = isQuantifier ? !oneIn(6) : below(old.size());
  if (at == 0 && aim != Aim::Any && (kind == TypeKind::Arrow || isQuantifier))
    aim = aim == Aim::Wider ? Aim::Narrower : Aim::Wider;
  depth.mu += kind == TypeKind::Mu;
  depth.quantified += isQuantifier && at == 1;
  std::vector<TypeId> parts(old.begin(), old.end());
  parts[at] = changeWithin(parts[at], aim, depth);
  return types.rebuild(type, parts);
}

TypeId RandomTypes::change(TypeId type, Aim aim) {
  for (int attempt = 0; attempt < 8; ++attempt) {
    TypeId changed = changeWithin(type, aim, {});
    if (changed != type && isAllowed(changed))
      return changed;
  }
  return type;
}

TypeId RandomTypes::relative(TypeId type) {
  for (unsigned changes = 1 + below(3); changes > 0; --changes)
    type = oneIn(4) ? mutate(type) : widen(type);
  return type;
}

std::pair<TypeId, TypeId> RandomTypes::pair(unsigned size) {
  TypeId first = type(size);
  return {first, relative(first)};
}

} // namespace subsume
