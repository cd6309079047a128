#include "typecheck/nominal/tree/TypeFacts.h"

#include "support/DeepStack.h"
#include "support/PairTable.h"

#include <unordered_set>

namespace subsume::nominal {

TypeFacts::Facts TypeFacts::factsOf(TypeId type) {
  // A node's operands are older than it is.
  while (facts.size() <= static_cast<uint32_t>(type)) {
    auto next = static_cast<TypeId>(facts.size());
    Facts sum{.hasPosition = types.is(next, TypeKind::Data),
              .writesStage = types.is(next, TypeKind::Staged)};
    for (TypeId operand : types.operands(next)) {
      const Facts &part = facts[static_cast<uint32_t>(operand)];
      sum.size = std::min(sum.size + part.size, largeSize + 1);
      sum.hasPosition |= part.hasPosition;
      sum.writesStage |= part.writesStage;
    }
    facts.push_back(sum);
  }
  return facts[static_cast<uint32_t>(type)];
}

std::optional<Position> TypeFacts::positionAt(TypeId type) const {
  if (types.is(type, TypeKind::Data))
    return Position{type};
  if (!types.is(type, TypeKind::Staged))
    return std::nullopt;
  TypeList operands = types.operands(type);
  return Position{operands[0], {operands[1], types.payload(type)}};
}

TypeId TypeFacts::typeAt(const Position &position) {
  if (position.stage.isInfinite())
    return position.data;
  const TypeId operands[] = {position.data, position.stage.variable};
  return types.make(TypeKind::Staged, operands, position.stage.offset);
}

TypeId TypeFacts::restage(
    TypeId type, const std::function<WrittenStage(const Position &)> &stageOf) {
  std::unordered_map<TypeId, TypeId> done;
  auto visit = [&](auto &self, TypeId part) -> TypeId {
    checkStackDepth();
    if (!hasPosition(part))
      return part;
    if (auto known = done.find(part); known != done.end())
      return known->second;
    std::optional<Position> position = positionAt(part);
    TypeId node = position ? position->data : part;
    std::vector<TypeId> operands;
    for (TypeId operand : types.operands(node))
      operands.push_back(self(self, operand));
    node = types.rebuild(node, operands);
    return done[part] = position ? typeAt({node, stageOf(*position)}) : node;
  };
  return visit(visit, type);
}

TypeId TypeFacts::withoutStages(TypeId type) {
  if (!writesStage(type))
    return type;
  return restage(type, [](const Position &) { return WrittenStage(); });
}

bool TypeFacts::haveOneShape(TypeId left, TypeId right) const {
  PairTable<bool> seen;
  std::vector<std::pair<TypeId, TypeId>> pending{{left, right}};
  while (!pending.empty()) {
    auto [one, other] = pending.back();
    pending.pop_back();
    if (one == other || !seen.insert(one, other, true).second)
      continue;
    TypeList parts = types.operands(one), others = types.operands(other);
    if (types.kind(one) != types.kind(other) || parts.size() != others.size() ||
        (parts.empty() && !types.is(one, TypeKind::Data)))
      return false;
    for (size_t i = 0; i < parts.size(); ++i)
      pending.emplace_back(parts[i], others[i]);
  }
  return true;
}

std::vector<TypeId> TypeFacts::variablesOf(TypeId type) const {
  std::vector<TypeId> variables, pending{type};
  std::unordered_set<TypeId> seen;
  while (!pending.empty()) {
    TypeId part = pending.back();
    pending.pop_back();
    if (types[part].level == 0 || !seen.insert(part).second)
      continue;
    if (types.is(part, TypeKind::Variable))
      variables.push_back(part);
    TypeList operands = types.operands(part);
    pending.insert(pending.end(), operands.rbegin(), operands.rend());
  }
  return variables;
}

TypeId TypeFacts::substitute(TypeId type, TypeList variables,
                             TypeList arguments) {
  if (variables.empty())
    return type;
  return types.instantiate(types.abstract(type, variables), arguments);
}

std::string letterName(std::string_view letters, size_t index) {
  std::string name(1, letters[index % letters.size()]);
  return index < letters.size() ? name
                                : name + std::to_string(index / letters.size());
}

} // namespace subsume::nominal
