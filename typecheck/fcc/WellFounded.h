// Which recursive types exist (Fig. 9, §4.6). The variable of a `mu`, or a name
// of the group that is being defined, must not be at the head of its
// definition, and must not occur in a proposition. Each failure is of class
// `contractive`.
#pragma once

#include "typecheck/fcc/Forms.h"
#include "typecheck/shared/TypeResolver.h"

namespace subsume::fcc {

class WellFoundedness {
public:
  explicit WellFoundedness(Forms &forms) : forms(forms), types(forms.types) {}

  /// Decides whether the group is indexed, and which parameters of its names
  /// reach a proposition. `binders` are the blocks written in it, and no type
  /// older than `firstType` can mention it.
  void checkGroup(const RecursiveGroup &group, std::span<const Span> binders,
                  TypeId firstType);
  /// These take a `mu` whose inner ones have been checked. It may be open.
  void requireGuard(const syntax::MuType &written, TypeId mu);
  /// The names in it must have been checked too.
  void requireOutsidePropositions(const syntax::MuType &written, TypeId mu);

private:
  class GroupWalk;

  /// Whether an argument of this name counts as a proposition.
  bool constrains(TypeId named, size_t argument);
  /// As TypeNode::looseMu, for the indices that stand in propositions.
  uint32_t looseInPropositions(TypeId type);

  Forms &forms;
  TypeStore &types;
  /// For each regular name, whether each parameter reaches a proposition.
  std::unordered_map<RecursiveNameId, std::vector<bool>> constrained;
  std::unordered_map<TypeId, uint32_t> looseIndices;
};

} // namespace subsume::fcc
