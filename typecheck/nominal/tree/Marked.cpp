#include "typecheck/nominal/tree/Marked.h"

#include "source/Diagnostic.h"
#include "support/DeepStack.h"

#include <set>

namespace subsume::nominal {
namespace {

constexpr size_t maxNodes = 8'000'000;

/// The parameter of an arrow is the only part that changes the sign.
bool signOfPart(bool isArrow, size_t index, bool isPositive) {
  return isArrow && index == 0 ? !isPositive : isPositive;
}

} // namespace

void rejectHugeTypes() {
  reject(ErrorClass::Limit, {},
         "the types in this declaration are too large to infer");
}

const Marked *Marks::keep(const Marked &marked) {
  nodeCount += 1 + marked.parts.size() / 8;
  if (nodeCount > maxNodes)
    rejectHugeTypes();
  return arena.make(marked);
}

const Marked *Marks::node(TypeId plain,
                          const std::vector<const Marked *> &parts, Mark mark) {
  uint32_t size = 1;
  for (const Marked *part : parts)
    size = std::min(size + std::max<uint32_t>(part->size, 1),
                    TypeFacts::largeSize + 1);
  return keep({plain, static_cast<uint16_t>(size),
               types.is(plain, TypeKind::Data),
               types.is(plain, TypeKind::Arrow), mark, arena.copy(parts)});
}

const Marked *Marks::arrow(const Marked *param, const Marked *result) {
  return node(types.arrow(unitType, unitType), {param, result});
}

const Marked *Marks::tuple(const std::vector<const Marked *> &components) {
  const TypeId pair[] = {unitType, unitType};
  return node(types.tuple(pair), components);
}

const Marked *Marks::part(const Marked *whole, size_t index) {
  return whole->isLeaf() ? leaf(types.operands(whole->plain)[index])
                         : whole->parts[index];
}

const Marked *Marks::argumentFor(TypeId variable,
                                 const Instance &instance) const {
  if (types.is(variable, TypeKind::BoundIndex))
    return instance
        .arguments[instance.arguments.size() - 1 - types.payload(variable)];
  auto found =
      std::find(instance.variables.begin(), instance.variables.end(), variable);
  return found == instance.variables.end()
             ? nullptr
             : instance.arguments[found - instance.variables.begin()];
}

const Marked *Marks::decorate(TypeId type, const MarkPosition &markOf,
                              const Instance &instance) {
  std::map<std::pair<TypeId, bool>, const Marked *> shared;
  auto visit = [&](auto &self, TypeId part, bool isPositive) -> const Marked * {
    checkStackDepth();
    bool mayChange = !instance.arguments.empty() &&
                     (types[part].level > 0 || !types.isClosed(part));
    if (!facts.hasPosition(part) && !mayChange)
      return leaf(part);
    std::optional<Position> position = facts.positionAt(part);
    if (!position && types.operands(part).empty()) {
      const Marked *argument = argumentFor(part, instance);
      return argument ? argument : leaf(part);
    }
    const Marked **slot =
        facts.isLarge(part) ? &shared[{part, isPositive}] : nullptr;
    if (slot && *slot)
      return *slot;
    TypeId plain = position ? position->data : part;
    Mark mark = position ? markOf(*position) : Mark();
    std::vector<const Marked *> parts;
    for (TypeId operand : types.operands(plain))
      parts.push_back(self(self, operand,
                           signOfPart(types.is(plain, TypeKind::Arrow),
                                      parts.size(), isPositive)));
    const Marked *result = node(plain, parts, mark);
    return slot ? *slot = result : result;
  };
  return visit(visit, type, true);
}

const Marked *Marks::remark(const Marked *type, const Remark &markOf,
                            const Instance &instance, bool isPositive) {
  std::map<std::pair<const Marked *, bool>, const Marked *> shared;
  auto visit = [&](auto &self, const Marked *old, bool sign) -> const Marked * {
    checkStackDepth();
    if (old->isLeaf())
      return decorate(old->plain, nullptr, instance);
    const Marked **slot = old->isLarge() ? &shared[{old, sign}] : nullptr;
    if (slot && *slot)
      return *slot;
    Mark mark = old->isPosition ? markOf(old->mark, sign) : Mark();
    std::vector<const Marked *> parts;
    for (const Marked *part : old->parts)
      parts.push_back(
          self(self, part, signOfPart(old->isArrow, parts.size(), sign)));
    const Marked *result = node(old->plain, parts, mark);
    return slot ? *slot = result : result;
  };
  return visit(visit, type, isPositive);
}

const Marked *Marks::substitute(const Marked *type, const Instance &instance) {
  if (instance.arguments.empty())
    return type;
  return remark(type, [](Mark mark, bool) { return mark; }, instance);
}

void forEachPosition(const Marked *type,
                     const std::function<void(const Marked &, bool)> &visit) {
  std::set<std::pair<const Marked *, bool>> seen;
  auto walk = [&](auto &self, const Marked *part, bool isPositive) -> void {
    checkStackDepth();
    if (part->isLarge() && !seen.emplace(part, isPositive).second)
      return;
    if (part->isPosition)
      visit(*part, isPositive);
    for (size_t i = 0; i < part->parts.size(); ++i)
      self(self, part->parts[i], signOfPart(part->isArrow, i, isPositive));
  };
  walk(walk, type, true);
}

void forEachBound(
    const Marked *sub, const Marked *super,
    const std::function<void(const Marked &, const Marked &)> &visit) {
  std::set<std::pair<const Marked *, const Marked *>> seen;
  auto walk = [&](auto &self, const Marked *lower, const Marked *upper) {
    checkStackDepth();
    if (lower == upper || lower->isLeaf() || upper->isLeaf() ||
        (lower->isLarge() && !seen.emplace(lower, upper).second))
      return;
    if (lower->isPosition) // (data)
      visit(*lower, *upper);
    for (size_t i = 0; i < lower->parts.size(); ++i)
      if (signOfPart(lower->isArrow, i, true))
        self(self, lower->parts[i], upper->parts[i]);
      else // (func)
        self(self, upper->parts[i], lower->parts[i]);
  };
  walk(walk, sub, super);
}

TypeId MarkReader::read(const Marked *type) {
  checkStackDepth();
  if (type->isLeaf())
    return type->plain;
  if (type->isLarge())
    if (auto known = done.find(type); known != done.end())
      return known->second;
  std::vector<TypeId> parts;
  for (const Marked *part : type->parts)
    parts.push_back(read(part));
  TypeId result = type->isPosition ? readPosition(*type, parts)
                                   : types.rebuild(type->plain, parts);
  if (type->isLarge())
    done[type] = result;
  return result;
}

} // namespace subsume::nominal
