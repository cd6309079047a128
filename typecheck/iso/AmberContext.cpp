#include "typecheck/iso/AmberContext.h"

#include "typecheck/iso/Fuel.h"

namespace subsume::iso {
namespace {

/// Forty levels that each choose between two bounds put one pair of nodes under
/// 2^40 contexts. If it follows all those bounds, no table helps.
constexpr size_t mostRepeatedSteps = 64'000'000;

} // namespace

void AmberContext::reset() {
  bounds.truncate(0);
  wasSwapped.clear();
  meetings.clear();
  boundUses.clear();
  openPairs.clear();
  repeatedSteps = 0;
}

/// A bound is compared both ways, so a `mu` variable in it would meet itself
/// swapped.
bool AmberContext::enterQuantifiers(const Goal &goal) {
  TypeId bound = types.bound(goal.sub);
  if (bound != types.bound(goal.super) || types[bound].looseMu != 0)
    return false;
  bounds.enter(goal.sub);
  return true;
}

void AmberContext::useBound(TypeId variable) {
  if (types.is(variable, TypeKind::BoundIndex))
    boundUses.needs.push_back(
        {static_cast<uint32_t>(bounds.depth() - 1 - types.payload(variable)),
         bounds.quantifierOf(variable)});
}

template <typename Need>
auto AmberContext::Log<Need>::summarise(Range range, uint32_t binderCount)
    -> Range {
  const size_t first = summaries.size();
  for (size_t i = range.first; i < range.end; ++i)
    if (needs[i].binder < binderCount)
      summaries.push_back(needs[i]);
  std::sort(summaries.begin() + first, summaries.end());
  summaries.erase(std::unique(summaries.begin() + first, summaries.end()),
                  summaries.end());
  return {first, summaries.size()};
}

void AmberContext::remember(const Goal &goal, const Mark &start) {
  const size_t cost = steps - start.steps;
  steps = start.steps + 1;
  if (!mayBeRemembered(goal.sub)) {
    isRemembered.resize(types.size());
    isRemembered[static_cast<size_t>(goal.sub)] = true;
  }
  if (types.isClosed(goal.sub) && types.isClosed(goal.super)) {
    closedPairs.set(goal.sub, goal.super, true);
    return;
  }
  OpenPair pair{.binderCount = static_cast<uint32_t>(start.binderCount),
                .quantifiers = static_cast<uint32_t>(start.quantifiers),
                .meetings = {start.meetings, meetings.needs.size()},
                .boundUses = {start.boundUses, boundUses.needs.size()},
                .isSwapped = goal.isSwapped,
                .isSummarised = false};
  auto [entry, isNew] = openPairs.insert(goal.sub, goal.super, pair);
  if (isNew)
    return;
  *entry = pair;
  repeatedSteps += cost;
  if (repeatedSteps > mostRepeatedSteps)
    throw OutOfFuel();
}

bool AmberContext::recall(const Goal &goal) {
  if (const bool *known = closedPairs.find(goal.sub, goal.super))
    return *known;
  OpenPair *pair = openPairs.find(goal.sub, goal.super);
  if (!pair)
    return false;
  if (!pair->isSummarised) {
    pair->meetings = meetings.summarise(pair->meetings, pair->binderCount);
    pair->boundUses = boundUses.summarise(pair->boundUses, pair->quantifiers);
    pair->isSummarised = true;
  }
  return repeatBoundUses(*pair) && repeatMeetings(*pair, goal.isSwapped);
}

/// If they are possible here, logs them for the pairs around this one.
bool AmberContext::repeatBoundUses(const OpenPair &pair) {
  const size_t logged = boundUses.needs.size();
  // Innermost first: only the bound of an inner variable shows that an outer
  // one exists here at all.
  for (size_t i = pair.boundUses.end; i-- > pair.boundUses.first;) {
    BoundUse then = boundUses.summaries[i];
    auto binder = static_cast<uint32_t>(bounds.depth() -
                                        (pair.quantifiers - then.binder));
    TypeId quantifier = bounds.at(binder);
    if (types.boundKind(quantifier) != types.boundKind(then.quantifier) ||
        types.bound(quantifier) != types.bound(then.quantifier)) {
      boundUses.needs.resize(logged);
      return false;
    }
    boundUses.needs.push_back({binder, quantifier});
  }
  return true;
}

/// Likewise. One that is not possible makes the whole question fail.
bool AmberContext::repeatMeetings(const OpenPair &pair, bool isSwapped) {
  for (size_t i = pair.meetings.first; i < pair.meetings.end; ++i) {
    Meeting then = meetings.summaries[i];
    auto binder = static_cast<uint32_t>(wasSwapped.size() -
                                        (pair.binderCount - then.binder));
    bool isSwappedHere = (then.isSwapped != pair.isSwapped) != isSwapped;
    if (wasSwapped[binder] != isSwappedHere)
      return false;
    meetings.needs.push_back({binder, isSwappedHere});
  }
  return true;
}

} // namespace subsume::iso
