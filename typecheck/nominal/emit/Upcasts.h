// The coercions of the explicit translations (Frade 9.8), one for each pair of
// types. Between two datatypes it is `up_D_E`, which rebuilds each constructor
// with the number that E gives it; a datatype's map is the case where D is E.
// Two types that differ only in stages get the maps of the naive translation.
#pragma once

#include "support/PairTable.h"
#include "typecheck/nominal/tree/Context.h"

namespace subsume::nominal {

class Upcasts {
public:
  explicit Upcasts(Context &context) : context(context) {}

  /// `sub` is a subtype of `super`, or a typed pattern has tested for the
  /// constructors that the two share.
  CoercionId between(TypeId sub, TypeId super);

private:
  CoercionId betweenDatatypes(TypeId sub, TypeId super);

  Context &context;
  PairTable<CoercionId> known;
};

} // namespace subsume::nominal
