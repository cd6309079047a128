// Marks what depends on an assumed constant, by a search backwards from the
// assumptions along the uses of global variables.

#include "ir/core/Assumed.h"

#include "ir/core/References.h"
#include "source/Diagnostic.h"

#include <algorithm>
#include <fmt/core.h>
#include <unordered_set>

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

using Taints = std::vector<std::optional<Taint>>;

/// For each item, why it cannot run, if it cannot.
Taints findTaints(const std::vector<Item> &items,
                  const Assumptions::Causes &earlier) {
  Taints taints(items.size());
  std::vector<size_t> pending;
  for (size_t i = 0; i < items.size(); ++i)
    if (items[i].kind == ItemKind::Assume) {
      taints[i] = {.assumption = items[i].bindings[0].variable};
      pending.push_back(i);
    }
  if (pending.empty() && earlier.empty())
    return taints;

  std::unordered_set<VariableId> defined;
  for (const Item &item : items)
    for (const Binding &binding : item.bindings)
      defined.insert(binding.variable);
  std::unordered_multimap<VariableId, Use> uses;
  for (size_t i = 0; i < items.size(); ++i) {
    std::vector<const Reference *> references = referencesIn(items[i]);
    // The order decides which use an error points to.
    std::reverse(references.begin(), references.end());
    for (const Reference *reference : references) {
      if (defined.contains(reference->variable)) {
        uses.emplace(reference->variable, Use{i, reference});
      } else if (auto cause = earlier.find(reference->variable);
                 cause != earlier.end() && !taints[i]) {
        taints[i] = {reference, cause->second};
        pending.push_back(i);
      }
    }
  }
  while (!pending.empty()) {
    size_t item = pending.back();
    pending.pop_back();
    for (const Binding &binding : items[item].bindings)
      for (auto [at, end] = uses.equal_range(binding.variable); at != end; ++at)
        if (const Use &use = at->second; !taints[use.item]) {
          taints[use.item] = {use.reference, taints[item]->assumption};
          pending.push_back(use.item);
        }
  }
  return taints;
}

void rejectTaintedPrint(const Program &program, const std::vector<Item> &items,
                        const Taints &taints, size_t first) {
  for (size_t i = first; i < taints.size(); ++i) {
    if (!taints[i] || items[i].kind != ItemKind::Print)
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
  rejectTaintedPrint(program, program.items, findTaints(program.items, {}),
                     first);
}

void dropAssumptions(Program &program) {
  Assumptions().dropFrom(program.items, program);
}

void Assumptions::dropFrom(std::vector<Item> &items, const Program &program) {
  Taints taints = findTaints(items, causes);
  for (size_t i = 0; i < taints.size(); ++i)
    if (taints[i])
      for (const Binding &binding : items[i].bindings)
        causes.emplace(binding.variable, taints[i]->assumption);
  rejectTaintedPrint(program, items, taints, 0);
  std::vector<Item> kept;
  for (size_t i = 0; i < taints.size(); ++i)
    if (!taints[i])
      kept.push_back(std::move(items[i]));
  items = std::move(kept);
}

} // namespace subsume::core
