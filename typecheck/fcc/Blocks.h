// What terms and coercions do alike with blocks: they open one under the user's
// names, and fill one with the user's types.
#pragma once

#include "typecheck/fcc/Resolver.h"

namespace subsume::fcc {

/// While it lasts, a block is open, and `names` stand for its variables.
class NamedOpening : LocalScope, public Opening {
public:
  NamedOpening(Session &session, Resolver &resolver, Context &context,
               TypeId binder, std::span<const syntax::Name> names);

  /// The position of a variable of the block that occurs in `type`, outside
  /// its `by` clauses.
  std::optional<size_t> variableIn(TypeId type);
  /// `type`, if it has none of the variables, with none in a `by` either.
  TypeId outside(TypeId type);

private:
  Forms &forms;
};

/// Takes the types for the block of `binder` off the front of `arguments`. Too
/// few are an error of class `type`, about `whole`.
TypeList takeArguments(Forms &forms, Span span, TypeId binder,
                       TypeList &arguments, TypeId whole);

} // namespace subsume::fcc
