#include "ir/core/References.h"

namespace subsume::core {
namespace {

void collect(const Term *root, std::vector<const Reference *> &references) {
  std::vector<const Term *> pending{root};
  while (!pending.empty()) {
    const Term *term = pending.back();
    pending.pop_back();
    if (!term)
      continue;
    if (term->kind == TermKind::Reference)
      references.push_back(&term->as<Reference>());
    std::vector<const Term *> children = childrenOf(*term);
    pending.insert(pending.end(), children.rbegin(), children.rend());
  }
}

} // namespace

std::vector<const Reference *> referencesIn(const Term &term) {
  std::vector<const Reference *> references;
  collect(&term, references);
  return references;
}

std::vector<const Reference *> referencesIn(const Item &item) {
  std::vector<const Reference *> references;
  collect(item.value, references);
  for (const Binding &binding : item.bindings)
    collect(binding.value, references);
  return references;
}

} // namespace subsume::core
