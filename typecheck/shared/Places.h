// Recursive types as graphs, with no substitution.
//
// A place is a node together with the place of the nearest `mu` around it, so a
// variable is an edge back to its binder. Unfolding by substitution would copy
// the body once for each enclosing `mu`, which is quadratic in their nesting.
// A closed node has one place wherever it stands, and a shared `mu` has one
// under all the binders that it does not mention.
#pragma once

#include "support/PairTable.h"
#include "typecheck/shared/LooseMus.h"
#include "typecheck/shared/Mismatch.h"

namespace subsume {

enum class PlaceId : uint32_t {};

class Places {
public:
  explicit Places(const TypeStore &types);

  /// Of a type with no loose `mu` index.
  PlaceId root(TypeId type) { return at(type, outside); }
  /// Of a type that stands inside `parent`, with no `mu` between the two but
  /// for `parent` itself.
  PlaceId inside(PlaceId parent, TypeId child);
  /// Of the `mu` that binds this MuIndex. It takes logarithmic time.
  PlaceId binderOf(PlaceId variable) const;
  TypeId type(PlaceId place) const { return (*this)[place].type; }
  /// For a message.
  OpenType open(PlaceId place) const;
  size_t size() const { return places.size(); }

private:
  struct Place {
    TypeId type;
    PlaceId binder;
    /// For a `mu`: how many enclose it, and a skew-binary jump towards them.
    uint32_t depth;
    PlaceId jump;
  };
  static constexpr PlaceId outside{0};

  const Place &operator[](PlaceId place) const {
    return places[static_cast<uint32_t>(place)];
  }
  PlaceId at(TypeId type, PlaceId binder);
  PlaceId enclosing(PlaceId binder, uint32_t index) const;

  const TypeStore &types;
  std::vector<Place> places;
  /// By the type and its binder; for a `mu`, the nearest that it may mention.
  PairTable<PlaceId> placeOf;
  LooseMus looseMus;
};

} // namespace subsume
