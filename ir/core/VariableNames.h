// Names for the variables of a printed program. Core has variables that the
// source does not name, and one for each member of an overloaded name. So a
// variable gets a `#` and a number if its own name would find another.
#pragma once

#include "ir/core/Program.h"

#include <string>

namespace subsume::core {

class VariableNames {
public:
  explicit VariableNames(const Program &program);

  std::string of(VariableId variable) const;

private:
  std::string_view stemOf(VariableId variable) const;
  void bind(VariableId variable);
  void bind(const Pattern &pattern);
  void bind(std::span<const Binding> group, bool isRecursive);
  void unbindTo(size_t count);
  void walk(const Term &term);
  void number(VariableId variable);

  const Program &program;
  std::vector<VariableId> bound;
  /// The same by name, innermost last.
  std::unordered_map<std::string_view, std::vector<VariableId>> holders;
  std::unordered_map<VariableId, uint32_t> numbers;
  std::unordered_map<std::string_view, uint32_t> lastNumbers;
};

} // namespace subsume::core
