#include "typecheck/equi/PairSearch.h"

#include "source/Diagnostic.h"

namespace subsume::equi {
namespace {

/// A shared part has a place for each meaning of its variables, and nested
/// abbreviations can give it exponentially many.
constexpr size_t mostExtraPlaces = 8'000'000;

} // namespace

PlaceId PairSearch::headOf(PlaceId place) {
  TypeId type = places.type(place);
  switch (types.kind(type)) {
  case TypeKind::MuIndex:
    return headOf(places.binderOf(place));
  case TypeKind::Mu:
    return places.inside(place, types.body(type));
  case TypeKind::Named:
    break;
  default:
    return place;
  }
  // A name is closed before it is unfolded. With loose arguments, each
  // unfolding would stand under the `mu`s of the one before, for ever.
  if (!types.isClosed(type)) {
    auto [entry, isNew] = closedNames.try_emplace(place, type);
    if (isNew)
      for (std::vector<TypeId> mus = places.open(place).enclosingMus;
           !types.isClosed(entry->second); mus.pop_back())
        entry->second = types.instantiateMu(entry->second, mus.back());
    type = entry->second;
  }
  return places.root(types.unfold(type));
}

void PairSearch::enqueue(Goal goal) {
  goal.sub = headOf(goal.sub);
  goal.super = headOf(goal.super);
  if (goal.sub == goal.super || // Ref
      holdsAtOnce(places.type(goal.sub), places.type(goal.super)))
    return;
  auto search = static_cast<uint32_t>(succeeded.size() - 1);
  auto [lastSearch, isNew] = metBy.insert(goal.sub, goal.super, search);
  if (!isNew && (*lastSearch == search || succeeded[*lastSearch])) // Hyp
    return;
  *lastSearch = search;
  goals.push_back(goal);
}

std::optional<uint32_t> PairSearch::findClash(TypeId sub, TypeId super) {
  succeeded.push_back(false);
  goals.clear();
  const size_t placesBefore = places.size();
  enqueue({places.root(sub), places.root(super), 0, {}});
  std::vector<Premise> premises;
  for (uint32_t next = 0; next < goals.size(); ++next) {
    if (places.size() - placesBefore > 2 * types.size() + mostExtraPlaces)
      reject(ErrorClass::Limit, {},
             "the types in this declaration have too many parts to compare",
             {{"an abbreviation that uses its argument under several `mu`s "
               "makes a new part for each"}});
    Goal goal = goals[next];
    premises.clear();
    if (!structuralPremises(types, places.type(goal.sub),
                            places.type(goal.super), premises))
      return next;
    for (const Premise &premise : premises) { // Arrow/Fix, and its kin
      if (holdsAtOnce(premise.sub, premise.super))
        continue;
      enqueue({places.inside(premise.isSwapped ? goal.super : goal.sub,
                             premise.sub),
               places.inside(premise.isSwapped ? goal.sub : goal.super,
                             premise.super),
               next, premise.step});
    }
  }
  succeeded.back() = true;
  return std::nullopt;
}

bool PairSearch::holds(TypeId sub, TypeId super) {
  if (const bool *known = answers.find(sub, super))
    return *known;
  return *answers.insert(sub, super, !findClash(sub, super)).first;
}

Mismatch PairSearch::mismatch(TypeId sub, TypeId super) {
  uint32_t clash = findClash(sub, super).value();
  Mismatch result{.clash = describeClash(types, places.open(goals[clash].sub),
                                         places.open(goals[clash].super))};
  for (; clash != 0; clash = goals[clash].parent)
    result.path.push_back(goals[clash].step);
  std::reverse(result.path.begin(), result.path.end());
  return result;
}

} // namespace subsume::equi
