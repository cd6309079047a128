// The coercions of fcc whose source and target follow from their parts.
#pragma once

#include "typecheck/fcc/Context.h"

namespace subsume::fcc {

class CoercionBuilder {
public:
  explicit CoercionBuilder(Context &context)
      : types(context.types), coercions(context.coercions),
        forms(context.forms) {}

  /// One or more coercions in turn, without those that are identities.
  CoercionId sequence(std::vector<CoercionId> steps);
  /// From a type to what some unfoldings at its head give, and back.
  CoercionId unfolding(TypeId folded, TypeId unfolded);
  CoercionId folding(TypeId unfolded, TypeId folded);
  /// From a `forall` or a `pi` to its body at `arguments`.
  CoercionId instantiation(TypeId binder, TypeList arguments,
                           CoercionList evidence);
  /// To `binder`, a `forall` or a `pi` whose block is open in `body`.
  CoercionId generalization(TypeId source, TypeId binder,
                            const Opening &opening, CoercionId body);
  /// The evidence of an `each`, at `arguments`.
  CoercionId call(CoercionId function, TypeList arguments,
                  std::vector<CoercionId> evidence);
  /// `node`, with the source and the target of evidence for `proposition`.
  CoercionId proving(TypeId proposition, Coercion node);
  /// The hypotheses of an open block.
  std::vector<CoercionId> hypotheses(const Opening &opening);

private:
  /// The types on the way from `folded` to `unfolded`, both included.
  std::vector<TypeId> unfoldingsBetween(TypeId folded, TypeId unfolded);

  TypeStore &types;
  CoercionStore &coercions;
  Forms &forms;
};

} // namespace subsume::fcc
