#include "ir/core/Types.h"

#include "support/PairTable.h"

namespace subsume {
namespace {

uint32_t hashOf(TypeKind kind, TypeList operands, uint32_t payload) {
  uint64_t hash = mixHash(uint64_t{payload} << 8, static_cast<uint8_t>(kind));
  for (TypeId operand : operands)
    hash = mixHash(hash, static_cast<uint32_t>(operand));
  return static_cast<uint32_t>(hash);
}

uint32_t lessBinders(uint32_t loose, uint32_t binders) {
  return loose > binders ? loose - binders : 0;
}

uint32_t bindersAt(TypeKind kind, uint32_t payload, uint32_t blockArity,
                   size_t operand) {
  switch (kind) {
  case TypeKind::Forall:
  case TypeKind::Exists:
    return operand == 1 ? 1 : 0;
  case TypeKind::BlockForall:
  case TypeKind::Pi:
  case TypeKind::Each:
    return operand == 1 ? blockArity : 0;
  case TypeKind::Block:
    return operand == 0 ? payload : 0;
  default:
    return 0;
  }
}

} // namespace

TypeStore::TypeStore() : table(1024) {
  using enum TypeKind;
  // In the order of topType to unitType.
  for (TypeKind atom : {Top, Bot, Int, Real, Bool, String, Unit})
    make(atom);
}

TypeId TypeStore::make(TypeKind kind, TypeList operands, uint32_t payload) {
  uint32_t hash = hashOf(kind, operands, payload);
  size_t mask = table.size() - 1, slot = hash & mask;
  for (; table[slot] != 0; slot = (slot + 1) & mask) {
    const TypeNode &node = nodes[table[slot] - 1];
    if (node.hash == hash && node.kind == kind && node.payload == payload &&
        std::equal(operands.begin(), operands.end(), node.operands.begin(),
                   node.operands.end()))
      return static_cast<TypeId>(table[slot] - 1);
  }
  TypeNode node{.kind = kind,
                .payload = payload,
                .hash = hash,
                .operands = arena.copy(operands)};
  computeFacts(node);
  nodes.push_back(node);
  table[slot] = nodes.size();
  if (2 * nodes.size() > table.size())
    growTable();
  return static_cast<TypeId>(nodes.size() - 1);
}

void TypeStore::growTable() {
  table.assign(4 * table.size(), 0);
  size_t mask = table.size() - 1;
  for (size_t i = 0; i < nodes.size(); ++i) {
    size_t slot = nodes[i].hash & mask;
    while (table[slot] != 0)
      slot = (slot + 1) & mask;
    table[slot] = i + 1;
  }
}

void TypeStore::computeFacts(TypeNode &node) const {
  using enum TypeKind;
  bool allTopLike = true;
  for (size_t i = 0; i < node.operands.size(); ++i) {
    const TypeNode &part = nodes[index(node.operands[i])];
    uint32_t binders =
        bindersAt(node.kind, node.payload, payload(node.operands[0]), i);
    node.looseMu = std::max(node.looseMu,
                            lessBinders(part.looseMu, node.kind == Mu ? 1 : 0));
    node.looseBound =
        std::max(node.looseBound, lessBinders(part.looseBound, binders));
    node.level = std::max(node.level, part.level);
    node.hasIntersection = node.hasIntersection || part.hasIntersection;
    node.hasQuantifier = node.hasQuantifier || part.hasQuantifier;
    node.hasWitness = node.hasWitness || part.hasWitness;
    node.hasName = node.hasName || part.hasName;
    allTopLike = allTopLike && part.isTopLike;
  }
  switch (node.kind) {
  case Intersection:
    node.hasIntersection = true;
    [[fallthrough]];
  case Top:
  case Record:
  case Member:
  case Mu:
    node.isTopLike = allTopLike;
    break;
  case Arrow:
    node.isTopLike = nodes[index(node.operands[1])].isTopLike;
    break;
  case MuIndex:
    node.looseMu = node.payload + 1;
    break;
  case BoundIndex:
    node.looseBound = node.payload + 1;
    break;
  case Variable:
    node.level = variables[node.payload].level;
    break;
  case Named:
    node.hasName = true;
    break;
  case Block:
    node.hasWitness = node.hasWitness || !operands(node.operands[1]).empty();
    [[fallthrough]];
  case Forall:
  case Exists:
    node.hasQuantifier = true;
    break;
  default:
    break;
  }
}

uint32_t TypeStore::variablesBoundAt(TypeId type, size_t operand) const {
  const TypeNode &node = nodes[index(type)];
  return bindersAt(node.kind, node.payload, payload(node.operands[0]), operand);
}

TypeId TypeStore::rebuild(TypeId type, TypeList parts) {
  if (isFlatIntersection(type))
    return intersection(parts);
  if (is(type, TypeKind::Forall) || is(type, TypeKind::Exists))
    return quantifier(kind(type), boundKind(type), parts[0], parts[1]);
  return make(kind(type), parts, payload(type));
}

TypeId TypeStore::arrow(TypeId param, TypeId result) {
  const TypeId parts[] = {param, result};
  return make(TypeKind::Arrow, parts);
}

TypeId TypeStore::member(Symbol label, TypeList payloads) {
  return make(TypeKind::Member, payloads, label.index());
}

TypeId TypeStore::withSortedMembers(TypeKind kind,
                                    std::vector<TypeId> members) {
  std::vector<std::pair<std::string_view, TypeId>> byLabel;
  byLabel.reserve(members.size());
  for (TypeId member : members)
    byLabel.emplace_back(label(member).text(), member);
  std::sort(byLabel.begin(), byLabel.end(),
            [](const auto &a, const auto &b) { return a.first < b.first; });
  for (size_t i = 0; i < members.size(); ++i)
    members[i] = byLabel[i].second;
  return make(kind, members);
}

TypeId TypeStore::record(std::vector<TypeId> fields) {
  return withSortedMembers(TypeKind::Record, std::move(fields));
}

TypeId TypeStore::variant(std::vector<TypeId> tags) {
  return withSortedMembers(TypeKind::Variant, std::move(tags));
}

std::optional<uint32_t> TypeStore::positionOf(TypeId type,
                                              Symbol wanted) const {
  TypeList members = operands(type);
  auto found =
      std::partition_point(members.begin(), members.end(), [&](TypeId member) {
        return label(member) < wanted;
      });
  if (found == members.end() || label(*found) != wanted)
    return std::nullopt;
  return found - members.begin();
}

std::optional<TypeId> TypeStore::findMember(TypeId type, Symbol label) const {
  if (std::optional<uint32_t> position = positionOf(type, label))
    return operands(type)[*position];
  return std::nullopt;
}

TypeId TypeStore::intersection(TypeList parts) {
  std::vector<TypeId> flat;
  for (TypeId part : parts) {
    TypeList inner =
        isFlatIntersection(part) ? operands(part) : TypeList(&part, 1);
    flat.insert(flat.end(), inner.begin(), inner.end());
  }
  if (flat.size() < 2)
    return flat.empty() ? topType : flat[0];
  return make(TypeKind::Intersection, flat);
}

TypeId TypeStore::nestedIntersection(TypeList parts) {
  if (parts.size() < 2)
    return parts.empty() ? topType : parts[0];
  return make(TypeKind::Intersection, parts, 1);
}

std::vector<TypeId> TypeStore::intersected(TypeId type) const {
  if (!is(type, TypeKind::Intersection))
    return {type};
  return {operands(type).begin(), operands(type).end()};
}

TypeId TypeStore::quantifier(TypeKind kind, BoundKind boundKind, TypeId bound,
                             TypeId body) {
  if (bound == (boundKind == BoundKind::Upper ? botType : topType))
    body = shift(instantiate(body, bound), 0, 1);
  const TypeId parts[] = {bound, body};
  return make(kind, parts, static_cast<uint32_t>(boundKind));
}

TypeId TypeStore::block(uint32_t arity, TypeList propositions,
                        TypeList witnesses) {
  const TypeId parts[] = {make(TypeKind::List, propositions),
                          make(TypeKind::List, witnesses)};
  return make(TypeKind::Block, parts, arity);
}

TypeId TypeStore::variable(const TypeVariable &variable) {
  auto [entry, isNew] =
      variableTypes.try_emplace({variable.level, variable.bound,
                                 variable.boundKind, variable.name.index()});
  if (isNew) {
    variables.push_back(variable);
    highestLevel = std::max(highestLevel, variable.level);
    entry->second = make(TypeKind::Variable, {}, variables.size() - 1);
  }
  return entry->second;
}

TypeId TypeStore::freshVariable(Symbol name, BoundKind boundKind,
                                TypeId bound) {
  return variable({name, highestLevel + 1, boundKind, bound});
}

RecursiveNameId TypeStore::declare(const RecursiveName &name) {
  recursiveNames.push_back(name);
  return static_cast<RecursiveNameId>(recursiveNames.size() - 1);
}

DatatypeId TypeStore::declare(Datatype datatype) {
  datatypes.push_back(std::move(datatype));
  return static_cast<DatatypeId>(datatypes.size() - 1);
}

void TypeStore::spell(TypeId type, Spelling spelling) {
  // Arguments that are older than the type keep the printer out of a cycle, as
  // with `type Id X = X`.
  if (operands(type).empty() ||
      std::any_of(spelling.arguments.begin(), spelling.arguments.end(),
                  [&](TypeId argument) { return argument >= type; }))
    return;
  spellings[type] = {spelling.name, arena.copy(spelling.arguments)};
}

const Spelling *TypeStore::spellingOf(TypeId type) const {
  auto found = spellings.find(type);
  return found == spellings.end() ? nullptr : &found->second;
}

void TypeStore::nameBinders(TypeId binder, std::span<const Symbol> names) {
  if (!names.empty())
    binders[binder] = arena.copy(names);
}

std::span<const Symbol> TypeStore::binderNames(TypeId binder) const {
  auto found = binders.find(binder);
  return found == binders.end() ? std::span<const Symbol>() : found->second;
}

} // namespace subsume
