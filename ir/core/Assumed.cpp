// Marks what depends on an assumed constant, by a search backwards from the
// assumptions along the uses of global variables.

#include "ir/core/Assumed.h"

#include "frontend/Diagnostic.h"

#include <fmt/core.h>

namespace subsume::core {
namespace {

struct Taint {
  /// The reference in the item through which it depends on `assumption`.
  const Reference *use = nullptr;
  VariableId assumption{};
};

struct Use {
  size_t item;
  const Reference *reference;
};

std::unordered_multimap<VariableId, Use> usesOfGlobals(const Program &program) {
  std::vector<bool> isGlobal(program.variableCount());
  for (const Item &item : program.items)
    for (const Binding &binding : item.bindings)
      isGlobal[static_cast<size_t>(binding.variable)] = true;

  std::unordered_multimap<VariableId, Use> uses;
  for (size_t i = 0; i < program.items.size(); ++i) {
    std::vector<const Term *> pending{program.items[i].value};
    for (const Binding &binding : program.items[i].bindings)
      pending.push_back(binding.value);
    while (!pending.empty()) {
      const Term *term = pending.back();
      pending.pop_back();
      if (!term)
        continue;
      if (term->kind == TermKind::Reference) {
        const auto &reference = term->as<Reference>();
        if (isGlobal[static_cast<size_t>(reference.variable)])
          uses.emplace(reference.variable, Use{i, &reference});
      }
      std::vector<const Term *> children = childrenOf(*term);
      pending.insert(pending.end(), children.begin(), children.end());
    }
  }
  return uses;
}

/// For each item, why it cannot run, if it cannot.
std::vector<std::optional<Taint>> findTaints(const Program &program) {
  std::vector<std::optional<Taint>> taints(program.items.size());
  std::vector<size_t> pending;
  for (size_t i = 0; i < program.items.size(); ++i)
    if (program.items[i].kind == ItemKind::Assume) {
      taints[i] = {.assumption = program.items[i].bindings[0].variable};
      pending.push_back(i);
    }
  if (pending.empty())
    return taints;

  auto uses = usesOfGlobals(program);
  while (!pending.empty()) {
    size_t item = pending.back();
    pending.pop_back();
    for (const Binding &binding : program.items[item].bindings)
      for (auto [at, end] = uses.equal_range(binding.variable); at != end; ++at)
        if (const Use &use = at->second; !taints[use.item]) {
          taints[use.item] = {use.reference, taints[item]->assumption};
          pending.push_back(use.item);
        }
  }
  return taints;
}

void rejectTaintedPrint(const Program &program,
                        const std::vector<std::optional<Taint>> &taints,
                        size_t first) {
  for (size_t i = first; i < taints.size(); ++i) {
    if (!taints[i] || program.items[i].kind != ItemKind::Print)
      continue;
    const Variable &assumed = program[taints[i]->assumption];
    VariableId used = taints[i]->use->variable;
    std::string name = backquoted(assumed.name.text());
    std::string cause =
        used == taints[i]->assumption
            ? name
            : fmt::format("{} depends on {}, which",
                          backquoted(program[used].name.text()), name);
    reject(ErrorClass::Assumed, taints[i]->use->span,
           fmt::format("this cannot run: {} is only assumed", cause),
           {{fmt::format("{} has a type and no value", name), assumed.span}});
  }
}

} // namespace

void requireRunnable(const Program &program, size_t first) {
  rejectTaintedPrint(program, findTaints(program), first);
}

void dropAssumptions(Program &program) {
  std::vector<std::optional<Taint>> taints = findTaints(program);
  rejectTaintedPrint(program, taints, 0);
  std::vector<Item> kept;
  for (size_t i = 0; i < taints.size(); ++i)
    if (!taints[i])
      kept.push_back(std::move(program.items[i]));
  program.items = std::move(kept);
}

} // namespace subsume::core
