#include "ir/core/VariableNames.h"

#include "ir/core/Builtins.h"
#include "support/DeepStack.h"

#include <fmt/core.h>

namespace subsume::core {

VariableNames::VariableNames(const Program &program) : program(program) {
  for (const Item &item : program.items)
    if (item.kind == ItemKind::Print)
      walk(*item.value);
    else
      bind(item.bindings, item.kind == ItemKind::DefineRec);
}

std::string VariableNames::of(VariableId variable) const {
  auto found = numbers.find(variable);
  return found == numbers.end()
             ? std::string(stemOf(variable))
             : fmt::format("{}#{}", stemOf(variable), found->second);
}

std::string_view VariableNames::stemOf(VariableId variable) const {
  Symbol name = program[variable].name;
  return name.empty() ? "it" : name.text();
}

void VariableNames::bind(VariableId variable) {
  bound.push_back(variable);
  holders[stemOf(variable)].push_back(variable);
}

void VariableNames::bind(const Pattern &pattern) {
  checkStackDepth();
  if (pattern.kind == PatternKind::Bind)
    bind(pattern.variable);
  for (const Pattern *part : pattern.parts)
    bind(*part);
}

void VariableNames::bind(std::span<const Binding> group, bool isRecursive) {
  auto walkValues = [&] {
    for (const Binding &binding : group)
      if (binding.value)
        walk(*binding.value);
  };
  if (!isRecursive)
    walkValues();
  for (const Binding &binding : group)
    bind(binding.variable);
  if (isRecursive)
    walkValues();
}

void VariableNames::unbindTo(size_t count) {
  for (; bound.size() > count; bound.pop_back())
    holders[stemOf(bound.back())].pop_back();
}

void VariableNames::number(VariableId variable) {
  if (!numbers.contains(variable))
    numbers[variable] = ++lastNumbers[stemOf(variable)];
}

void VariableNames::walk(const Term &term) {
  checkStackDepth();
  const size_t outer = bound.size();
  switch (term.kind) {
  case TermKind::Reference: {
    VariableId variable = term.as<Reference>().variable;
    const std::vector<VariableId> &alike = holders[stemOf(variable)];
    if (alike.empty() || alike.back() != variable)
      number(variable);
    return;
  }
  case TermKind::Lambda:
    bind(term.as<Lambda>().param);
    walk(*term.as<Lambda>().body);
    break;
  case TermKind::Let:
    bind({&term.as<Let>().binding, 1}, false);
    walk(*term.as<Let>().body);
    break;
  case TermKind::LetRec:
    bind(term.as<LetRec>().bindings, true);
    walk(*term.as<LetRec>().body);
    break;
  case TermKind::Unpack:
    walk(*term.as<Unpack>().package);
    bind(term.as<Unpack>().contents);
    walk(*term.as<Unpack>().body);
    break;
  case TermKind::Case:
    walk(*term.as<Case>().subject);
    for (const Branch &branch : term.as<Case>().branches) {
      bind(*branch.pattern);
      walk(*branch.body);
      unbindTo(outer);
    }
    break;
  case TermKind::Operation:
    // A built-in cannot be renamed, so the variables that hide it are.
    for (VariableId hider : holders[spellingOf(term.as<Operation>().primitive)])
      number(hider);
    [[fallthrough]];
  default:
    for (const Term *child : childrenOf(term))
      walk(*child);
  }
  unbindTo(outer);
}

} // namespace subsume::core
