// The instance at which a polymorphic definition is inferred again, for one
// use.
#pragma once

#include "typecheck/nominal/tree/Context.h"

namespace subsume::nominal {

/// The generics of a binding that a use may *split*, and its arguments for
/// them. No header names them, they occur twice, and they stand for a type with
/// a datatype in it.
struct Split {
  Split() = default;
  Split(Context &context, BindingRef definition, TypeList typeArguments);

  bool isEmpty() const { return variables.empty(); }
  bool contains(TypeId variable) const {
    return std::count(variables.begin(), variables.end(), variable) > 0;
  }
  TypeId applyTo(Context &context, TypeId type) const {
    return context.facts.substitute(type, variables, arguments);
  }

  std::vector<TypeId> variables, arguments;
};

} // namespace subsume::nominal
