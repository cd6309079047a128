// One name space: a stack of bindings with constant-time lookup. The built-ins
// are at the bottom. Above them lie the names of the files that are waiting for
// an import, which are hidden, and on top those of the file at hand.
#pragma once

#include "frontend/Syntax.h"
#include "source/Diagnostic.h"

#include <deque>
#include <functional>
#include <unordered_map>

namespace subsume {

/// Thrown at a use of a name whose declaration was rejected. The declaration
/// that uses it is dropped too, with no message of its own.
struct FollowOnError : std::exception {};

class ScopeBase {
public:
  virtual ~ScopeBase() = default;
  size_t size() const { return slots.size(); }
  /// Unbinds all but the oldest `count` names.
  virtual void truncate(size_t count) = 0;
  /// Reports an unbound `what`, such as "variable", and suggests a near name.
  [[noreturn]] void rejectUnknown(syntax::Name name,
                                  std::string_view what) const;

  // For FileScopes.

  /// Takes what is bound now for the built-ins. `mayBorrow` is asked about each
  /// written name that only a hidden binding has.
  void sealBuiltins(std::function<bool(syntax::Name)> mayBorrow);
  /// Hides the oldest `count` names, other than the built-ins.
  void hideOldest(size_t count) { firstVisible = count; }
  /// Gives an action that binds again the names from `first` up to `last`.
  virtual std::function<void()> replayOf(size_t first, size_t last) = 0;

protected:
  static constexpr uint32_t unbound = ~uint32_t{0};
  struct Slot {
    Symbol name;
    uint32_t shadowed;
  };

  void push(Symbol name);
  void pop();
  Symbol nameAt(size_t slot) const { return slots[slot].name; }
  uint32_t latestSlotOf(Symbol name) const {
    return name.index() < latest.size() ? latest[name.index()] : unbound;
  }
  uint32_t visibleSlotOf(Symbol name) const {
    uint32_t slot = latestSlotOf(name);
    return slot >= firstVisible ? slot : builtinSlotOf(name);
  }
  uint32_t slotForWritten(syntax::Name name) const;

private:
  uint32_t builtinSlotOf(Symbol name) const;

  std::vector<Slot> slots;
  /// By the index of the symbol.
  std::vector<uint32_t> latest;
  std::unordered_map<Symbol, uint32_t> builtins;
  size_t firstVisible = 0;
  std::function<bool(syntax::Name)> mayBorrow;
};

template <typename Entry> class Scope final : public ScopeBase {
public:
  void bind(Symbol name, Entry entry) {
    push(name);
    entries.emplace_back(std::move(entry));
  }
  /// Binds a name whose declaration was rejected.
  void poison(Symbol name) {
    push(name);
    entries.emplace_back();
  }
  /// Null if the name is unbound. The entry stays where it is while bound.
  Entry *find(Symbol name) { return entryAt(visibleSlotOf(name)); }
  /// The same for a use that the user wrote, which may mean an importer's name.
  Entry *resolve(syntax::Name name) { return entryAt(slotForWritten(name)); }
  /// The latest binding, hidden or not. Null if it is poisoned, too.
  const Entry *findLatest(Symbol name) const {
    uint32_t slot = latestSlotOf(name);
    return slot != unbound && entries[slot] ? &*entries[slot] : nullptr;
  }
  void truncate(size_t count) override {
    for (; size() > count; entries.pop_back())
      pop();
  }
  std::function<void()> replayOf(size_t first, size_t last) override {
    std::vector<std::pair<Symbol, std::optional<Entry>>> bindings;
    for (size_t slot = first; slot < last; ++slot)
      bindings.emplace_back(nameAt(slot), entries[slot]);
    return [this, bindings = std::move(bindings)] {
      for (const auto &[name, entry] : bindings) {
        push(name);
        entries.push_back(entry);
      }
    };
  }

private:
  Entry *entryAt(uint32_t slot) {
    if (slot == unbound)
      return nullptr;
    if (!entries[slot])
      throw FollowOnError();
    return &*entries[slot];
  }

  std::deque<std::optional<Entry>> entries;
};

/// Unbinds, when it ends, the names that were bound since it began.
class LocalScope {
public:
  explicit LocalScope(ScopeBase &scope) : scope(scope), size(scope.size()) {}
  LocalScope(const LocalScope &) = delete;
  LocalScope &operator=(const LocalScope &) = delete;
  ~LocalScope() { scope.truncate(size); }

private:
  ScopeBase &scope;
  size_t size;
};

/// An error of class `scope` at the second of two equal names, which are each a
/// `what`, such as "label". `_` may repeat.
void requireDistinct(std::span<const syntax::Name> names,
                     std::string_view what);

} // namespace subsume
