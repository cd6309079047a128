// `data` and `subtype` (Frade, definitions 3.3.5, 5.1.2, 8.1.17 and 8.1.24).
#pragma once

#include "typecheck/nominal/tree/Context.h"

namespace subsume::nominal {

void declareData(Context &context, const syntax::DataDecl &decl);
void declareSubtypes(Context &context,
                     std::span<const syntax::SubtypeDecl *const> run);

/// A datatype of the group at hand, as it is written.
struct WrittenDatatype {
  DatatypeId id;
  const syntax::DataDefinition *syntax;
  std::vector<TypeId> params;
  std::vector<DatatypeId> bases;
  /// For each constructor, over `params`.
  std::vector<std::vector<TypeId>> fields;
};

/// An error of class `positivity` unless the calculus allows each field.
void checkPositivity(Context &context, std::span<const WrittenDatatype> group);

} // namespace subsume::nominal
