// The top-level variables of a program, by id and by name. It follows the
// program as that grows and is cut back, so that a question in a session costs
// nothing for the definitions that it does not use.
#pragma once

#include "ir/core/Program.h"

namespace subsume::reduce {

class Globals {
public:
  explicit Globals(const core::Program &program) : program(program) {}

  /// Catches up with the program's items.
  void update();

  struct Global {
    const core::Item *item = nullptr;
    const core::Binding *binding = nullptr;
  };
  /// Both are null for a local variable.
  Global find(core::VariableId variable) const;
  /// The variables that have had the name, in order.
  std::span<const core::VariableId> named(Symbol name) const;
  /// Whether one of them is recursive or assumed.
  bool mayStayInText(Symbol name) const;

private:
  struct Place {
    core::VariableId variable;
    size_t item, binding;
    bool mayStay;
  };
  struct Namesakes {
    std::vector<core::VariableId> variables;
    size_t staying = 0;
  };
  bool isCurrent(const Place &place) const;

  const core::Program &program;
  /// In the order of the items.
  std::vector<Place> places;
  std::unordered_map<core::VariableId, size_t> positions;
  std::unordered_map<Symbol, Namesakes> names;
};

} // namespace subsume::reduce
