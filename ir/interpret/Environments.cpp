#include "ir/interpret/Environments.h"

#include "support/DeepStack.h"

#include <algorithm>

namespace subsume::interpreter {

using namespace core;

namespace {

enum BindingField : uint8_t { BoundValue, Next, Skip };

/// Past this, copying costs more than sharing the whole environment.
constexpr size_t mostCaptures = 64;

void removeBound(std::vector<VariableId> &free, const Pattern &pattern) {
  checkStackDepth();
  if (pattern.kind == PatternKind::Bind)
    std::erase(free, pattern.variable);
  for (const Pattern *part : pattern.parts)
    removeBound(free, *part);
}

void removeBound(std::vector<VariableId> &free, const Term &term) {
  switch (term.kind) {
  case TermKind::Lambda:
    std::erase(free, term.as<Lambda>().param);
    break;
  case TermKind::Let:
    std::erase(free, term.as<Let>().binding.variable);
    break;
  case TermKind::LetRec:
    for (const Binding &binding : term.as<LetRec>().bindings)
      std::erase(free, binding.variable);
    break;
  case TermKind::Case:
    for (const Branch &branch : term.as<Case>().branches)
      removeBound(free, *branch.pattern);
    break;
  case TermKind::Unpack:
    std::erase(free, term.as<Unpack>().contents);
    break;
  default:
    break;
  }
}

} // namespace

void Environments::declare(const Program &program,
                           std::span<const Item> items) {
  places.resize(program.variableCount());
  for (const Item &item : items)
    for (const Binding &binding : item.bindings) {
      Place &place = places[static_cast<uint32_t>(binding.variable)];
      if (place.isGlobal)
        continue;
      place = {true, static_cast<uint32_t>(globals.size())};
      globals.emplace_back();
    }
}

Value Environments::bind(Value environment, VariableId variable, Value value) {
  uint32_t &key = places[static_cast<uint32_t>(variable)].key;
  if (key == 0)
    key = ++lastKey;
  Object *binding =
      heap.make(Kind::Binding, key, {value, environment, environment});
  if (environment.isInteger())
    return binding;
  Object &next = environment.object();
  if (Value far = next[Skip];
      !far.isInteger() && far.object().rank == next.rank) {
    (*binding)[Skip] = far.object()[Skip];
    binding->rank = next.rank + 1;
  }
  return binding;
}

Value Environments::lookup(Value environment, VariableId variable) const {
  Place place = placeOf(variable);
  if (place.isGlobal)
    return globals[place.key];
  for (;;) {
    invariant(!environment.isInteger(), "a variable is used out of its scope");
    Object &binding = environment.object();
    if (binding.tag == place.key)
      return binding[BoundValue];
    Value far = binding[Skip];
    bool skips = !far.isInteger() && far.object().tag >= place.key;
    environment = skips ? far : binding[Next];
  }
}

Environments::Captures &Environments::capturesOf(const Term &term) {
  auto [entry, isNew] = captures.try_emplace(&term);
  Captures &result = entry->second;
  if (!isNew)
    return result;
  checkStackDepth();
  std::vector<VariableId> free;
  if (term.kind == TermKind::Reference &&
      !placeOf(term.as<Reference>().variable).isGlobal)
    free.push_back(term.as<Reference>().variable);
  for (const Term *child : childrenOf(term)) {
    const Captures &below = capturesOf(*child);
    if (!below || free.size() > 16 * mostCaptures)
      return result;
    for (VariableId variable : *below)
      if (std::find(free.begin(), free.end(), variable) == free.end())
        free.push_back(variable);
  }
  removeBound(free, term);
  if (free.size() <= mostCaptures)
    result = std::move(free);
  return result;
}

Value Environments::capture(Value environment, const Term &term) {
  if (environment.isInteger())
    return environment;
  Captures &free = capturesOf(term);
  if (!free)
    return environment;
  std::sort(free->begin(), free->end(), [&](VariableId a, VariableId b) {
    return placeOf(a).key < placeOf(b).key;
  });
  Value captured;
  for (VariableId variable : *free)
    captured = bind(captured, variable, lookup(environment, variable));
  return captured;
}

void Environments::defineGlobal(VariableId variable, Value value) {
  globals[placeOf(variable).key] = value;
}

void Environments::keepGlobals() {
  for (Value &global : globals)
    heap.keep(global);
}

Value Environments::bindEvidence(Value chain, EvidenceId variable,
                                 Value value) {
  return heap.make(Kind::Binding, static_cast<uint32_t>(variable),
                   {value, chain});
}

Value Environments::lookupEvidence(Value chain, EvidenceId variable) {
  for (; !chain.isInteger(); chain = chain.object()[Next])
    if (chain.object().tag == static_cast<uint32_t>(variable))
      return chain.object()[BoundValue];
  internalError("evidence is used out of its scope");
}

} // namespace subsume::interpreter
