#include "ir/core/TypeBinders.h"

#include "ir/core/TypePrinter.h"

#include <fmt/core.h>

namespace subsume::core {

TypeBinders::Scope::~Scope() {
  for (; owner.bound.size() > size; owner.bound.pop_back())
    --owner.holders[owner.bound.back()];
}

void TypeBinders::findFreeNames() {
  std::unordered_set<TypeId> seen;
  while (!unread.empty()) {
    TypeId type = unread.back();
    unread.pop_back();
    if (!seen.insert(type).second)
      continue;
    TypeList parts = types.operands(type);
    unread.insert(unread.end(), parts.begin(), parts.end());
    if (const Spelling *spelling = types.spellingOf(type))
      ++holders[spelling->name.str()];
    if (type <= unitType)
      ++holders[showType(types, type)];
    else if (types.is(type, TypeKind::Named))
      ++holders[types.recursiveNameOf(type).name.str()];
    else if (types.is(type, TypeKind::Variable) && !binders.contains(type))
      ++holders[types.variableOf(type).name.str()];
  }
}

void TypeBinders::enter(const std::string &name) {
  ++holders[name];
  bound.push_back(name);
}

std::string TypeBinders::bind(TypeId variable) {
  findFreeNames();
  std::string name = types.variableOf(variable).name.str();
  // Several binders may have one variable, and share the parts below them.
  if (auto known = names.find(variable);
      known != names.end() && known->second != name)
    name = known->second;
  else if (holders[name] > 0 && name != "_")
    name += fmt::format("#{}", ++lastNumbers[name]);
  enter(name);
  return names[variable] = name;
}

void TypeBinders::reenter(TypeId type) {
  std::unordered_set<TypeId> seen;
  std::vector<TypeId> pending{type};
  while (!pending.empty() && !names.empty()) {
    TypeId next = pending.back();
    pending.pop_back();
    if (types[next].level == 0 || !seen.insert(next).second)
      continue;
    if (auto name = names.find(next); name != names.end())
      enter(name->second);
    TypeList parts = types.operands(next);
    pending.insert(pending.end(), parts.begin(), parts.end());
  }
}

std::string TypeBinders::show(TypeId type, size_t width) const {
  return showType(types, type, {.width = width, .variableNames = &names});
}

} // namespace subsume::core
