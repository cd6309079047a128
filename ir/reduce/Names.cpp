#include "ir/reduce/Names.h"

#include <algorithm>
#include <fmt/core.h>

namespace subsume::reduce {

using namespace core;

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
  while (reserved.contains(name) || globals.mayStayInText(Symbol(name)) ||
         (name != "_" && inScope.contains(name)))
    name = fmt::format("{}{}", stem, std::max(number++, 1U));
  inScope.insert(name);
  bound.push_back({stem, name});
  return name;
}

/// The members of an overloaded name are several variables with one place.
bool Names::isHidden(VariableId global) const {
  const Variable &variable = program[global];
  return program[globals.named(variable.name).back()].span != variable.span;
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
  std::vector<Span> places;
  for (VariableId namesake : globals.named(variable.name)) {
    if (places.empty() || places.back() != program[namesake].span)
      places.push_back(program[namesake].span);
    if (places.back() == variable.span)
      break;
  }
  return fmt::format("{}#{}", variable.name.text(), places.size());
}

std::string Names::useBuiltin(std::string_view name) {
  return globals.named(Symbol(name)).empty() ? useFree(std::string(name))
                                             : fmt::format("{}#0", name);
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
