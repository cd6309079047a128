#include "typecheck/shared/Places.h"

namespace subsume {

Places::Places(const TypeStore &types)
    : types(types), places{{topType, outside, 0, outside}}, looseMus(types) {}

PlaceId Places::at(TypeId type, PlaceId binder) {
  if (types[type].looseMu == 0)
    binder = outside;
  PlaceId mentioned = binder != outside && types.is(type, TypeKind::Mu)
                          ? enclosing(binder, looseMus.nearest(type))
                          : binder;
  auto [found, isNew] =
      placeOf.insert(type, mentioned, static_cast<PlaceId>(places.size()));
  if (isNew) {
    // Myers's jump pointers: two jumps of one length merge into the next.
    const Place &parent = (*this)[binder];
    const Place &jumped = (*this)[parent.jump];
    bool merges = parent.depth - jumped.depth ==
                  jumped.depth - (*this)[jumped.jump].depth;
    places.push_back(
        {type, binder, parent.depth + 1, merges ? jumped.jump : binder});
  }
  return *found;
}

PlaceId Places::inside(PlaceId parent, TypeId child) {
  return at(child, types.is(type(parent), TypeKind::Mu)
                       ? parent
                       : (*this)[parent].binder);
}

PlaceId Places::binderOf(PlaceId variable) const {
  return enclosing((*this)[variable].binder, types.payload(type(variable)));
}

/// The `mu` that is `index` binders further out.
PlaceId Places::enclosing(PlaceId binder, uint32_t index) const {
  uint32_t wanted = (*this)[binder].depth - index;
  while ((*this)[binder].depth > wanted) {
    const Place &place = (*this)[binder];
    binder = (*this)[place.jump].depth >= wanted ? place.jump : place.binder;
  }
  return binder;
}

OpenType Places::open(PlaceId place) const {
  OpenType result{type(place)};
  for (PlaceId binder = (*this)[place].binder; binder != outside;
       binder = (*this)[binder].binder)
    result.enclosingMus.push_back(type(binder));
  std::reverse(result.enclosingMus.begin(), result.enclosingMus.end());
  return result;
}

} // namespace subsume
