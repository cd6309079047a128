// One name space: a stack of bindings with constant-time lookup.
#pragma once

#include "frontend/Diagnostic.h"
#include "frontend/Syntax.h"

#include <deque>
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

protected:
  static constexpr uint32_t unbound = ~uint32_t{0};
  struct Slot {
    Symbol name;
    uint32_t shadowed;
  };

  void push(Symbol name);
  void pop();
  uint32_t slotOf(Symbol name) const {
    return name.index() < latest.size() ? latest[name.index()] : unbound;
  }

private:
  std::vector<Slot> slots;
  /// By the index of the symbol.
  std::vector<uint32_t> latest;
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
  Entry *find(Symbol name) {
    uint32_t slot = slotOf(name);
    if (slot == unbound)
      return nullptr;
    if (!entries[slot])
      throw FollowOnError();
    return &*entries[slot];
  }
  void truncate(size_t count) override {
    for (; size() > count; entries.pop_back())
      pop();
  }

private:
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
