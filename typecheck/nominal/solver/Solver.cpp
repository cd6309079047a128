#include "typecheck/nominal/solver/Solver.h"

#include "source/Diagnostic.h"
#include "support/DeepStack.h"

#include <algorithm>
#include <utility>

namespace subsume::nominal {
namespace {

constexpr size_t maxUndoneGuesses = 100'000;
/// Bounds the time too, since a guess may be long to propagate.
constexpr size_t baseSteps = 20'000'000, stepsPerConstraint = 500;

[[noreturn]] void giveUp() {
  reject(ErrorClass::Limit, {},
         "there are too many ways to read this declaration to try them all",
         {{"write the types of its parameters and results, or split it"}});
}

} // namespace

Solver::Solver() : sets(1) {
  intern({});
  constant(live);
}

Domain Solver::intern(const Values &values) {
  auto [entry, isNew] =
      domains.try_emplace(values, static_cast<Domain>(sets.size()));
  if (isNew)
    sets.push_back(&entry->first);
  return entry->second;
}

Domain Solver::intersection(Domain one, Domain other) {
  if (one == other || other == Domain::Anything)
    return one;
  if (one == Domain::Anything)
    return other;
  if (const Domain *known = intersections.find(one, other))
    return *known;
  Values common;
  std::set_intersection(valuesIn(one).begin(), valuesIn(one).end(),
                        valuesIn(other).begin(), valuesIn(other).end(),
                        std::back_inserter(common));
  return *intersections.insert(one, other, intern(common)).first;
}

Unknown Solver::addUnknown(Domain domain, Unknown guard) {
  unknowns.push_back({.domain = domain, .guard = guard});
  return unknowns.size() - 1;
}

Unknown Solver::constant(Value value) {
  auto [entry, isNew] = constants.try_emplace(value);
  if (isNew)
    entry->second = addUnknown(intern({value}));
  return entry->second;
}

void Solver::add(Constraint constraint, Unknown guard,
                 std::vector<Unknown> watched) {
  auto number = static_cast<uint32_t>(entries.size());
  watched.insert(watched.begin(), guard);
  for (Unknown unknown : watched)
    if (!valueOf(unknown))
      unknowns[unknown].watchers.push_back(number);
  entries.push_back({std::move(constraint), std::move(watched)});
  enqueue(number);
}

std::optional<Value> Solver::valueOf(Unknown unknown) const {
  Domain domain = domainOf(unknown);
  if (domain == Domain::Anything || valuesIn(domain).size() != 1)
    return std::nullopt;
  return valuesIn(domain)[0];
}

bool Solver::allows(Unknown unknown, Value value) const {
  Domain domain = domainOf(unknown);
  return domain == Domain::Anything ||
         std::binary_search(valuesIn(domain).begin(), valuesIn(domain).end(),
                            value);
}

void Solver::enqueue(uint32_t constraint) {
  if (!std::exchange(entries[constraint].isQueued, true))
    queue.push(constraint);
}

void Solver::clearQueue() {
  for (; !queue.empty(); queue.pop())
    entries[queue.top()].isQueued = false;
}

bool Solver::restrict(Unknown unknown, Domain domain) {
  State &state = unknowns[unknown];
  Domain narrowed = intersection(state.domain, domain);
  if (narrowed == Domain::Empty)
    return false;
  if (narrowed != state.domain) {
    trail.push_back({unknown, state.domain, state.level});
    state.domain = narrowed;
    state.level = level;
    for (uint32_t watcher : state.watchers)
      enqueue(watcher);
  }
  return true;
}

bool Solver::assign(Unknown unknown, Value value) {
  Domain only = domainOf(constant(value));
  return restrict(unknown, only);
}

void Solver::undo(size_t trailSize) {
  clearQueue();
  for (; trail.size() > trailSize; trail.pop_back()) {
    unknowns[trail.back().unknown].domain = trail.back().domain;
    unknowns[trail.back().unknown].level = trail.back().level;
  }
}

void Solver::countStep() {
  if (++steps > baseSteps + stepsPerConstraint * entries.size())
    giveUp();
}

void Solver::countUndoneGuess() {
  if (++undone > maxUndoneGuesses)
    giveUp();
}

bool Solver::propagate() {
  std::optional<uint32_t> latest;
  size_t trailBeforeLatest = 0;
  while (!queue.empty()) {
    uint32_t next = queue.top();
    queue.pop();
    entries[next].isQueued = false;
    countStep();
    if (valueOf(entries[next].unknowns[0]) != live)
      continue;
    if (!latest || next > *latest) {
      latest = next;
      trailBeforeLatest = trail.size();
    }
    if (!entries[next].constraint(*this)) {
      undo(trailBeforeLatest);
      if (onFailure)
        onFailure(*latest, level);
      return false;
    }
  }
  return true;
}

bool Solver::needsGuess(Unknown unknown) const {
  return !valueOf(unknown) && valueOf(unknowns[unknown].guard) == live;
}

/// The component of `exhausted` has no solution, and will have none until a
/// domain in it or on its border changes back.
uint32_t Solver::levelToBlame(Unknown exhausted) {
  uint32_t highest = 0;
  std::vector<Unknown> pending{exhausted};
  unknowns[exhausted].visit = ++visits;
  while (!pending.empty() && highest < level) {
    Unknown next = pending.back();
    pending.pop_back();
    highest = std::max(highest, unknowns[next].level);
    if (valueOf(next))
      continue;
    for (uint32_t watcher : unknowns[next].watchers) {
      Entry &entry = entries[watcher];
      countStep();
      if (std::exchange(entry.visit, visits) == visits ||
          valueOf(entry.unknowns[0]) == dead)
        continue;
      for (Unknown neighbour : entry.unknowns)
        if (std::exchange(unknowns[neighbour].visit, visits) != visits)
          pending.push_back(neighbour);
    }
  }
  return highest;
}

bool Solver::solve(const std::vector<Unknown> &order,
                   const Candidates &candidates) {
  struct Guess {
    size_t cursor, trailSize;
    std::vector<Value> values;
    size_t tried = 0;
  };
  const uint32_t baseLevel = level;
  const size_t baseTrail = trail.size();
  std::vector<Guess> guesses;
  for (size_t cursor = 0; cursor < order.size(); ++cursor) {
    if (!needsGuess(order[cursor]))
      continue;
    guesses.push_back({cursor, trail.size(), candidates(order[cursor])});
    for (bool holds = false; !holds;) {
      Guess &guess = guesses.back();
      cursor = guess.cursor;
      undo(guess.trailSize);
      level = baseLevel + guesses.size() - 1;
      if (guess.tried > 0)
        countUndoneGuess();
      if (guess.tried < guess.values.size()) {
        ++level;
        holds =
            assign(order[cursor], guess.values[guess.tried++]) && propagate();
      } else if (uint32_t blamed = levelToBlame(order[cursor]);
                 blamed > baseLevel) {
        guesses.resize(blamed - baseLevel);
      } else {
        undo(baseTrail);
        level = baseLevel;
        return false;
      }
    }
  }
  return true;
}

bool Solver::enumerate(const std::vector<Unknown> &order,
                       const Candidates &candidates,
                       const std::function<bool()> &visit,
                       const std::function<bool()> &prunes) {
  auto from = [&](auto &self, size_t cursor) -> bool {
    checkStackDepth();
    while (cursor < order.size() && !needsGuess(order[cursor]))
      ++cursor;
    if (cursor == order.size()) {
      Trial trial(*this);
      return visit();
    }
    for (Value value : candidates(order[cursor])) {
      Trial trial(*this);
      if (assign(order[cursor], value) && propagate() &&
          !(prunes && prunes()) && self(self, cursor + 1))
        return true;
      countUndoneGuess();
    }
    return false;
  };
  return from(from, 0);
}

} // namespace subsume::nominal
