#include "typecheck/shared/Scope.h"

#include "typecheck/shared/Habits.h"

#include <algorithm>
#include <fmt/core.h>

namespace subsume {

void ScopeBase::push(Symbol name) {
  if (name.index() >= latest.size())
    latest.resize(2 * size_t{name.index()} + 1, unbound);
  slots.push_back({name, latest[name.index()]});
  latest[name.index()] = slots.size() - 1;
}

void ScopeBase::pop() {
  latest[slots.back().name.index()] = slots.back().shadowed;
  slots.pop_back();
}

void ScopeBase::sealBuiltins(std::function<bool(syntax::Name)> newMayBorrow) {
  mayBorrow = std::move(newMayBorrow);
  for (size_t slot = 0; slot < slots.size(); ++slot)
    builtins[slots[slot].name] = slot;
}

uint32_t ScopeBase::builtinSlotOf(Symbol name) const {
  auto found = builtins.find(name);
  return found == builtins.end() ? unbound : found->second;
}

uint32_t ScopeBase::slotForWritten(syntax::Name name) const {
  uint32_t visible = visibleSlotOf(name.symbol),
           any = latestSlotOf(name.symbol);
  return visible == unbound && any != unbound && mayBorrow(name) ? any
                                                                 : visible;
}

void ScopeBase::rejectUnknown(syntax::Name name, std::string_view what) const {
  // Only the latest names are candidates, so that a long file full of mistakes
  // does not take quadratic time.
  constexpr size_t maxCandidates = 2000;
  std::vector<std::string_view> candidates;
  for (size_t i = slots.size(); i-- > 0 && candidates.size() < maxCandidates;)
    if (visibleSlotOf(slots[i].name) != unbound)
      candidates.push_back(slots[i].name.text());
  std::vector<Note> notes;
  if (std::optional<std::string_view> advice = adviceFor(name.symbol.text()))
    notes.push_back({std::string(*advice)});
  else if (auto near = nearestName(name.symbol.text(), candidates))
    notes.push_back({fmt::format("did you mean {}?", backquoted(*near))});
  rejectUnbound(what, name.symbol.text(), name.span, std::move(notes));
}

void requireDistinct(std::span<const syntax::Name> names,
                     std::string_view what) {
  std::vector<std::pair<uint32_t, uint32_t>> bySymbol;
  bySymbol.reserve(names.size());
  for (size_t i = 0; i < names.size(); ++i)
    bySymbol.emplace_back(names[i].symbol.index(), i);
  std::sort(bySymbol.begin(), bySymbol.end());
  for (size_t i = 1; i < bySymbol.size(); ++i) {
    const syntax::Name &name = names[bySymbol[i].second];
    if (bySymbol[i].first != bySymbol[i - 1].first || name.symbol.text() == "_")
      continue;
    reject(ErrorClass::Scope, name.span,
           fmt::format("the {} {} is written twice", what,
                       backquoted(name.symbol.text())),
           {{"first here", names[bySymbol[i - 1].second].span}});
  }
}

} // namespace subsume
