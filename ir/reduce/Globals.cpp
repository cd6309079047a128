#include "ir/reduce/Globals.h"

namespace subsume::reduce {

using namespace core;

bool Globals::isCurrent(const Place &place) const {
  if (place.item >= program.items.size())
    return false;
  const std::vector<Binding> &bindings = program.items[place.item].bindings;
  return place.binding < bindings.size() &&
         bindings[place.binding].variable == place.variable;
}

/// Items come and go at the end, and no variable is declared twice. So if the
/// last place is current, all are.
void Globals::update() {
  for (; !places.empty() && !isCurrent(places.back()); places.pop_back()) {
    Namesakes &namesakes = names[program[places.back().variable].name];
    namesakes.variables.pop_back();
    namesakes.staying -= places.back().mayStay;
    positions.erase(places.back().variable);
  }
  for (size_t i = places.empty() ? 0 : places.back().item + 1;
       i < program.items.size(); ++i) {
    const Item &item = program.items[i];
    for (size_t b = 0; b < item.bindings.size(); ++b) {
      VariableId variable = item.bindings[b].variable;
      positions[variable] = places.size();
      places.push_back({variable, i, b, item.kind != ItemKind::Define});
      Namesakes &namesakes = names[program[variable].name];
      namesakes.variables.push_back(variable);
      namesakes.staying += places.back().mayStay;
    }
  }
}

Globals::Global Globals::find(VariableId variable) const {
  auto position = positions.find(variable);
  if (position == positions.end())
    return {};
  const Place &place = places[position->second];
  const Item &item = program.items[place.item];
  return {&item, &item.bindings[place.binding]};
}

std::span<const VariableId> Globals::named(Symbol name) const {
  auto found = names.find(name);
  if (found == names.end())
    return {};
  return found->second.variables;
}

bool Globals::mayStayInText(Symbol name) const {
  auto found = names.find(name);
  return found != names.end() && found->second.staying > 0;
}

} // namespace subsume::reduce
