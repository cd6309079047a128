#include "ir/reduce/Names.h"

#include <algorithm>
#include <fmt/core.h>

namespace subsume::reduce {

using namespace core;

Names::Names(const Program &program) : program(program) {
  for (const Item &item : program.items)
    for (const Binding &binding : item.bindings) {
      const Variable &global = program[binding.variable];
      std::vector<Span> &places = declarations[global.name];
      if (places.empty() || places.back() != global.span)
        places.push_back(global.span);
      // These often stay in the text.
      if (item.kind != ItemKind::Define)
        reserved.insert(global.name.str());
    }
}

Names::Scope::~Scope() {
  for (; names.bound.size() > size; names.bound.pop_back()) {
    names.inScope.erase(names.bound.back().name);
    --names.nextNumber[names.bound.back().stem];
  }
}

std::string Names::bind(VariableId variable) {
  Symbol written = program[variable].name;
  std::string stem = written.empty() ? "x" : written.str(), name = stem;
  unsigned number = nextNumber[stem]++;
  while (reserved.contains(name) || (name != "_" && inScope.contains(name)))
    name = fmt::format("{}{}", stem, std::max(number++, 1U));
  inScope.insert(name);
  bound.push_back({stem, name});
  return name;
}

bool Names::isHidden(VariableId global) const {
  return declarations.at(program[global].name).back() != program[global].span;
}

/// `_` may repeat only as long as nothing uses it.
std::string_view Names::useBound(std::string_view name) {
  if (name == "_")
    noteCapture("_");
  return name;
}

std::string Names::useGlobal(VariableId global) {
  const Variable &variable = program[global];
  if (!isHidden(global))
    return useFree(variable.name.str());
  const std::vector<Span> &places = declarations.at(variable.name);
  return fmt::format("{}#{}", variable.name.text(),
                     std::ranges::find(places, variable.span) - places.begin() +
                         1);
}

std::string Names::useBuiltin(std::string_view name) {
  return declarations.contains(Symbol(name)) ? fmt::format("{}#0", name)
                                             : useFree(std::string(name));
}

std::string Names::useFree(std::string name) {
  if (inScope.contains(name))
    noteCapture(name);
  return name;
}

void Names::noteCapture(std::string name) {
  reserved.insert(std::move(name));
  hasCaptured = true;
}

} // namespace subsume::reduce
