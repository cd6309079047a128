// Written types in canonical form (Brandt 1.1): a `mu` has a variable that
// occurs and a constructor at its head, so one unfolding always shows a head.
#pragma once

#include "typecheck/shared/TypeResolver.h"

namespace subsume::equi {

class CanonicalTypes final : public TypeResolver {
public:
  using TypeResolver::TypeResolver;

private:
  /// Whether the variable of a `mu` occurs in its body. An abbreviation may
  /// drop an argument, so an occurrence in one only counts as Perhaps.
  enum class Occurs : uint8_t { Never, Perhaps, Surely };
  struct OpenBinder {
    Occurs *occurs;
    /// How many argument lists enclose it.
    uint32_t argumentDepth;
  };
  class OccurrenceFinder;

  TypeId resolveMu(const syntax::MuType &type) override;
  void checkGroup(const RecursiveGroup &group) override;

  TypeId bindMu(const syntax::MuType &type, TypeId body, Occurs occurs);
  TypeId headOf(const RecursiveGroup &group,
                const RecursiveGroup::Member &member);
  [[noreturn]] void rejectIrregular(Span span, TypeId named) const;

  /// Found for a whole nest of binders before any is read. Dropping an unused
  /// binder afterwards would renumber its body, once for each binder.
  std::unordered_map<const syntax::MuType *, Occurs> occurrences;
  Scope<OpenBinder> openBinders;
};

/// U(T) for a recursive type, and otherwise T.
inline TypeId head(TypeStore &types, TypeId type) {
  return types.isRecursive(type) ? types.unfold(type) : type;
}

} // namespace subsume::equi
