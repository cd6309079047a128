#include "ir/interpret/Evaluator.h"

#include "ir/core/References.h"
#include "ir/interpret/Runner.h"

#include <set>

namespace subsume::interpreter {

using namespace core;

Evaluator::Evaluator(Program &program, const Sources &sources,
                     InterpretOptions options)
    : program(program), sources(sources), options(std::move(options)) {}

Evaluator::~Evaluator() = default;

void Evaluator::noteRemoval() {
  indexed = std::min(indexed, program.items.size());
}

bool Evaluator::run(const std::vector<size_t> &wanted) {
  if (!runner || !runner->hasItsValues()) {
    runner = std::make_unique<Runner>(program, sources, options);
    evaluated.clear();
  }
  for (; indexed < program.items.size(); ++indexed)
    for (const Binding &binding : program.items[indexed].bindings)
      itemOf[binding.variable] = indexed;

  std::vector<Item> items = itemsNeededBy(wanted);
  assumptions.dropFrom(items, program);
  // A function may use a later item, so none is settled until all are.
  auto prints = std::find_if(items.begin(), items.end(), [](const Item &item) {
    return item.kind == ItemKind::Print;
  });
  std::span<const Item> definitions(items.begin(), prints);
  if (runner->run(definitions) != 0)
    return false;
  for (const Item &item : definitions)
    for (const Binding &binding : item.bindings)
      evaluated[binding.variable] = binding.value;
  return runner->run({prints, items.end()}) == 0;
}

bool Evaluator::isSettled(const Item &item) const {
  const Binding &first = item.bindings[0];
  auto found = evaluated.find(first.variable);
  return (found != evaluated.end() && found->second == first.value) ||
         assumptions.taint(first.variable);
}

std::vector<Item> Evaluator::itemsNeededBy(const std::vector<size_t> &wanted) {
  std::set<size_t> needed(wanted.begin(), wanted.end());
  std::vector<size_t> pending = wanted;
  while (!pending.empty()) {
    const Item &item = program.items[pending.back()];
    pending.pop_back();
    for (const Reference *reference : referencesIn(item))
      if (auto used = itemOf.find(reference->variable);
          used != itemOf.end() && !isSettled(program.items[used->second]) &&
          needed.insert(used->second).second)
        pending.push_back(used->second);
  }
  std::vector<Item> items;
  items.reserve(needed.size());
  for (size_t index : needed)
    items.push_back(program.items[index]);
  return items;
}

} // namespace subsume::interpreter
