// The coercion for a subtyping that holds.
//
// There is one node for each pair of constructors, shared by the whole program,
// so the code is O(n^2). As a tree of nested `fix`es, which is how the thesis
// writes it, the same coercion can be exponential.
#pragma once

#include "ir/core/Coercions.h"
#include "support/PairTable.h"

namespace subsume::equi {

class Deriver {
public:
  enum class Algorithm : uint8_t {
    /// Fig. 9.3: the least coercion.
    O,
    /// Fig. 5.4: it unfolds first, and knows reflexivity only on atoms.
    S,
  };

  Deriver(TypeStore &types, CoercionStore &coercions, Algorithm algorithm)
      : types(types), coercions(coercions), algorithm(algorithm) {}

  CoercionId derive(TypeId sub, TypeId super);

private:
  CoercionId top(TypeId sub, TypeId super);
  std::optional<CoercionId> extreme(TypeId sub, TypeId super);
  CoercionId sequence(CoercionId first, CoercionId second);

  TypeStore &types;
  CoercionStore &coercions;
  Algorithm algorithm;
  PairTable<CoercionId> nodeOf;
  /// Reserved nodes whose parts are still to be derived.
  std::vector<CoercionId> unfinished;
};

} // namespace subsume::equi
