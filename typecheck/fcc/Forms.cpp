#include "typecheck/fcc/Forms.h"

#include "support/DeepStack.h"

#include <array>

namespace subsume::fcc {

Forms::Forms(TypeStore &types)
    : types(types), wildcard(types.freshVariable(Symbol("?"))),
      circular(types.freshVariable(Symbol("circular"))) {}

TypeId Forms::withoutWitnesses(TypeId type) {
  checkStackDepth();
  if (auto known = plainForms.find(type); known != plainForms.end())
    return known->second;
  bool isBlock = types.is(type, TypeKind::Block);
  std::vector<TypeId> parts;
  for (TypeId part : isBlock ? types.propositions(type) : types.operands(type))
    parts.push_back(plain(part));
  return plainForms[type] = isBlock ? types.block(types.arity(type), parts, {})
                                    : types.rebuild(type, parts);
}

TypeId Forms::unfoldRegular(TypeId type) {
  while (types.isRecursive(type) && !isIndexed(type))
    type = types.unfold(type);
  return type;
}

TypeId Forms::unfoldFully(TypeId type) {
  while (types.isRecursive(type))
    type = types.unfold(type);
  return type;
}

TypeId Forms::head(TypeId type) {
  if (!types.isRecursive(type) && !isForall(type))
    return type;
  checkStackDepth();
  // A type that is met on the way to its own head has none.
  auto [known, isNew] = heads.try_emplace(type, circular);
  if (!isNew)
    return known->second;
  TypeId found = headBelow(type);
  return heads[type] = found;
}

TypeId Forms::headBelow(TypeId type) {
  bool isName = types.is(type, TypeKind::Named);
  TypeId inner =
      head(isName ? types.recursiveNameOf(type).body : types.body(type));
  uint32_t index = types.payload(inner);
  if (types.is(type, TypeKind::Mu)) {
    if (!types.is(inner, TypeKind::MuIndex))
      return inner;
    return index == 0 ? circular : types.muIndex(index - 1);
  }
  if (!types.is(inner, TypeKind::BoundIndex))
    return inner;
  if (isName) {
    TypeList arguments = types.operands(type);
    return head(arguments[arguments.size() - 1 - index]);
  }
  uint32_t arity = arityOf(type);
  return index < arity ? wildcard : types.boundIndex(index - arity);
}

bool Forms::isQuantifierFree(TypeId type) {
  std::unordered_set<TypeId> visited;
  if (reachesQuantifier(type, visited))
    return false;
  for (TypeId part : visited)
    quantifierFree[part] = true;
  return true;
}

bool Forms::reachesQuantifier(TypeId type,
                              std::unordered_set<TypeId> &visited) {
  checkStackDepth();
  TypeNode node = types[type];
  if (node.hasQuantifier || !node.hasName)
    return node.hasQuantifier;
  if (auto known = quantifierFree.find(type); known != quantifierFree.end())
    return !known->second;
  if (!visited.insert(type).second)
    return false;
  auto reaches = [&](TypeId part) { return reachesQuantifier(part, visited); };
  bool found = isIndexed(type) ||
               (node.kind == TypeKind::Named &&
                reaches(types.recursiveNameOf(type).body)) ||
               std::any_of(node.operands.begin(), node.operands.end(), reaches);
  if (found)
    quantifierFree[type] = false;
  return found;
}

bool Forms::hasBlockToSolve(TypeId type) {
  if (!types[type].hasQuantifier)
    return false;
  if (auto known = blocksToSolve.find(type); known != blocksToSolve.end())
    return known->second;
  checkStackDepth();
  TypeList parts = types.operands(type);
  bool found = (isForall(type) && !propositionsOf(type).empty()) ||
               std::any_of(parts.begin(), parts.end(),
                           [&](TypeId part) { return hasBlockToSolve(part); });
  return blocksToSolve[type] = found;
}

TypeId Forms::below(TypeId sub, TypeId super) {
  return types.make(TypeKind::Below, std::array{sub, super});
}

TypeId Forms::bind(TypeKind kind, TypeId block, TypeId body,
                   std::span<const Symbol> names) {
  TypeId binder = types.make(kind, std::array{block, body});
  if (!names.empty())
    types.nameBinders(binder, names);
  return binder;
}

TypeId Forms::rebind(TypeId binder, TypeId body) {
  return bind(types.kind(binder), types.blockOf(binder), body,
              types.binderNames(binder));
}

Symbol Forms::variableName(TypeId binder, uint32_t position) const {
  std::span<const Symbol> names = types.binderNames(binder);
  if (names.empty())
    names = types.binderNames(types.blockOf(binder));
  return position < names.size() ? names[position] : Symbol("a");
}

std::vector<TypeId> Forms::freshVariablesFor(TypeId binder) {
  std::vector<TypeId> variables(arityOf(binder));
  for (uint32_t i = 0; i < variables.size(); ++i)
    variables[i] = types.freshVariable(variableName(binder, i));
  return variables;
}

TypeId Forms::package(TypeKind kind, TypeId block, TypeId contents,
                      std::span<const Symbol> names) {
  TypeId use = types.arrow(contents, types.boundIndex(types.arity(block)));
  TypeId continuation = bind(kind, block, use, names);
  return bind(TypeKind::BlockForall, types.block(1, {}, {}),
              types.arrow(continuation, types.boundIndex(0)),
              std::array{Symbol("r")});
}

bool Forms::isPackage(TypeId type) {
  if (!isForall(type) || arityOf(type) != 1 || !propositionsOf(type).empty())
    return false;
  // The type is closed, so the one variable that can be loose below is `r`.
  TypeId function = plain(types.body(type));
  if (!types.is(function, TypeKind::Arrow) ||
      types.result(function) != types.boundIndex(0))
    return false;
  TypeId continuation = types.param(function);
  if (!isForall(continuation) && !types.is(continuation, TypeKind::Pi))
    return false;
  TypeId use = types.body(continuation);
  uint32_t arity = arityOf(continuation);
  return types.is(use, TypeKind::Arrow) &&
         types.result(use) == types.boundIndex(arity) &&
         types[types.param(use)].looseBound <= arity &&
         types.isClosed(types.blockOf(continuation));
}

} // namespace subsume::fcc
