#include "typecheck/nominal/shapes/Unifier.h"

#include "support/DeepStack.h"

#include <utility>

namespace subsume::nominal {
namespace {

/// ML types can be doubly exponential in the size of a program.
constexpr size_t maxNodes = 8'000'000;
constexpr size_t maxWork = 200'000'000;

} // namespace

NodeId Unifier::add(const Node &node) {
  if (nodes.size() > maxNodes)
    rejectHugeTypes();
  nodes.push_back(node);
  return static_cast<NodeId>(nodes.size() - 1);
}

NodeId Unifier::compound(TypeId former, const std::vector<NodeId> &parts) {
  Node node{Form::Compound, former};
  node.parts = arena.copy(parts);
  for (NodeId part : parts)
    node.level = std::max(node.level, at(find(part)).level);
  return add(node);
}

NodeId Unifier::arrow(NodeId param, NodeId result) {
  return compound(types.arrow(unitType, unitType), {param, result});
}

NodeId Unifier::tuple(const std::vector<NodeId> &components) {
  const TypeId pair[] = {unitType, unitType};
  return compound(types.tuple(pair), components);
}

void Unifier::declareRigid(TypeId variable) {
  rigids[variable] = add({Form::Rigid, variable, level});
  takenNames.insert(types.variableOf(variable).name);
}

NodeId Unifier::import(TypeId type, TypeList generics,
                       std::span<const NodeId> arguments) {
  std::unordered_map<TypeId, NodeId> done;
  for (size_t i = 0; i < generics.size(); ++i)
    done[generics[i]] = arguments[i];
  auto visit = [&](auto &self, TypeId part) -> NodeId {
    checkStackDepth();
    if (types[part].level == 0)
      return add({Form::Known, part});
    if (auto known = done.find(part); known != done.end())
      return known->second;
    if (types.is(part, TypeKind::Variable)) {
      takenNames.insert(types.variableOf(part).name);
      auto rigid = rigids.find(part);
      return rigid != rigids.end() ? rigid->second : add({Form::Known, part});
    }
    std::vector<NodeId> parts;
    for (TypeId operand : types.operands(part))
      parts.push_back(self(self, operand));
    return done[part] = compound(part, parts);
  };
  return visit(visit, type);
}

NodeId Unifier::find(NodeId id) {
  NodeId root = id;
  while (at(root).form == Form::Link)
    root = at(root).link;
  while (id != root)
    id = std::exchange(at(id).link, root);
  return root;
}

std::optional<TypeKind> Unifier::kindOf(NodeId id) {
  const Node &node = at(find(id));
  if (node.form == Form::Variable)
    return std::nullopt;
  return types.kind(node.type);
}

std::span<const NodeId> Unifier::partsOf(NodeId id) {
  Node &node = at(find(id));
  if (node.form == Form::Known && node.parts.empty()) {
    std::vector<NodeId> parts;
    for (TypeId operand : types.operands(node.type))
      parts.push_back(add({Form::Known, operand}));
    node.parts = arena.copy(parts);
  }
  return node.parts;
}

template <typename Visit>
void Unifier::forEachVariable(NodeId root, uint32_t lowest, Visit visit) {
  ++visits;
  auto walk = [&](auto &self, NodeId id) -> uint32_t {
    checkStackDepth();
    id = find(id);
    Node &node = at(id);
    if (++work > maxWork)
      rejectHugeTypes();
    if (node.level < lowest || node.level == 0 || node.visit == visits)
      return node.level;
    node.visit = visits;
    if (node.form != Form::Compound) {
      visit(id, node);
      return node.level;
    }
    uint32_t highest = 0;
    for (NodeId part : node.parts)
      highest = std::max(highest, self(self, part));
    return node.level = highest;
  };
  walk(walk, root);
}

void Unifier::lower(NodeId root, uint32_t limit) {
  forEachVariable(root, limit + 1, [&](NodeId, Node &node) {
    if (node.form == Form::Variable)
      node.level = limit;
  });
}

std::vector<NodeId> Unifier::generalise(NodeId root) {
  std::vector<NodeId> generics;
  forEachVariable(root, level + 1, [&](NodeId id, Node &node) {
    node.level = genericLevel;
    generics.push_back(id);
  });
  return generics;
}

NodeId Unifier::instantiate(NodeId root, std::span<const NodeId> generics,
                            std::span<const NodeId> arguments) {
  if (generics.empty())
    return root;
  std::unordered_map<NodeId, NodeId> copies;
  for (size_t i = 0; i < generics.size(); ++i)
    copies[generics[i]] = arguments[i];
  auto copy = [&](auto &self, NodeId id) -> NodeId {
    checkStackDepth();
    id = find(id);
    if (at(id).level != genericLevel)
      return id;
    if (auto known = copies.find(id); known != copies.end())
      return known->second;
    std::vector<NodeId> parts;
    for (NodeId part : at(id).parts)
      parts.push_back(self(self, part));
    return copies[id] = compound(at(id).type, parts);
  };
  return copy(copy, root);
}

bool Unifier::haveOneFormer(NodeId left, NodeId right) {
  TypeId one = at(left).type, other = at(right).type;
  if (types.kind(one) != types.kind(other) ||
      partsOf(left).size() != partsOf(right).size())
    return false;
  return (ignoresHeads && types.is(one, TypeKind::Data)) ||
         types.payload(one) == types.payload(other);
}

Step Unifier::stepInto(TypeId former, uint32_t index) const {
  if (types.is(former, TypeKind::Arrow))
    return {index == 0 ? Step::Kind::Param : Step::Kind::Result};
  if (types.is(former, TypeKind::Tuple))
    return {Step::Kind::Component, Symbol(), index};
  return {Step::Kind::Argument, types.datatypeOf(former).name, index};
}

bool Unifier::unifyInto(NodeId left, NodeId right, Clash &clash) {
  checkStackDepth();
  left = find(left);
  right = find(right);
  if (left == right)
    return true;
  auto fail = [&](Clash::Kind kind, NodeId one, NodeId other) {
    clash.kind = kind;
    clash.left = one;
    clash.right = other;
    return false;
  };
  if (at(left).form == Form::Variable || at(right).form == Form::Variable) {
    NodeId variable = at(right).form == Form::Variable ? right : left;
    NodeId value = variable == right ? left : right;
    uint32_t limit = at(variable).level;
    bool fits = true;
    forEachVariable(value, limit, [&](NodeId id, Node &node) {
      if (id == variable)
        fits = fail(Clash::Kind::Infinite, variable, value);
      else if (node.form == Form::Rigid && node.level > limit)
        fits = fail(Clash::Kind::Escapes, id, value);
      else
        node.level = limit;
    });
    if (fits) {
      at(variable).form = Form::Link;
      at(variable).link = value;
    }
    return fits;
  }

  // Known types are remembered by type, since their nodes are not shared.
  bool areKnown = at(left).form == Form::Known && at(right).form == Form::Known;
  if (areKnown && at(left).type == at(right).type)
    return true;
  if (!haveOneFormer(left, right))
    return fail(Clash::Kind::Different, left, right);
  auto keyOf = [&](NodeId id) {
    return at(id).form == Form::Known
               ? 2 * static_cast<uint32_t>(at(id).type) + 1
               : 2 * static_cast<uint32_t>(id);
  };
  std::span<const NodeId> parts = partsOf(left), others = partsOf(right);
  if (parts.empty() || !unified.insert(keyOf(left), keyOf(right), true).second)
    return true;
  for (uint32_t i = 0; i < parts.size(); ++i)
    if (!unifyInto(parts[i], others[i], clash)) {
      clash.path.push_back(stepInto(at(left).type, i));
      return false;
    }
  return true;
}

std::optional<Unifier::Clash> Unifier::unify(NodeId left, NodeId right) {
  Clash clash{};
  if (unifyInto(left, right, clash))
    return std::nullopt;
  std::reverse(clash.path.begin(), clash.path.end());
  return clash;
}

TypeId Unifier::nextVariable() {
  Symbol name;
  do
    name = Symbol(letterName("abcdefgh", namesTried++));
  while (takenNames.contains(name));
  return types.freshVariable(name);
}

TypeId Unifier::toType(NodeId id, bool isFinal) {
  checkStackDepth();
  Node &node = at(find(id));
  if (node.result)
    return *node.result;
  if (node.form == Form::Variable) {
    node.result =
        isFinal && node.level != genericLevel ? unitType : nextVariable();
  } else if (node.form == Form::Compound) {
    std::vector<TypeId> parts;
    for (NodeId part : node.parts)
      parts.push_back(toType(part, isFinal));
    node.result = types.rebuild(node.type, parts);
  }
  return node.result.value_or(node.type);
}

} // namespace subsume::nominal
