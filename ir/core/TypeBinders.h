// Names for the type variables that terms and coercions bind. One gets a `#`
// and a number if its own name is in use, by an outer binder or a free name.
#pragma once

#include "ir/core/Types.h"

#include <string>
#include <unordered_set>

namespace subsume::core {

class TypeBinders {
public:
  explicit TypeBinders(const TypeStore &types) : types(types) {}

  // All that will be printed is noted first.
  void noteUse(TypeId type) { unread.push_back(type); }
  void noteBinder(TypeId variable) { binders.insert(variable); }

  /// Unbinds, when it ends, the variables that were bound since it began.
  class Scope {
  public:
    explicit Scope(TypeBinders &owner)
        : owner(owner), size(owner.bound.size()) {}
    Scope(const Scope &) = delete;
    Scope &operator=(const Scope &) = delete;
    ~Scope();

  private:
    TypeBinders &owner;
    size_t size;
  };
  /// Gives the variable's name, which it keeps after its scope.
  std::string bind(TypeId variable);
  /// Brings the variables of `type` back into scope, with the names they had.
  void reenter(TypeId type);

  std::string show(TypeId type, size_t width) const;

private:
  void findFreeNames();
  void enter(const std::string &name);

  const TypeStore &types;
  std::vector<TypeId> unread;
  std::unordered_set<TypeId> binders;
  std::unordered_map<TypeId, std::string> names;
  std::vector<std::string> bound;
  /// How many binders in scope, and free names, have each name.
  std::unordered_map<std::string, uint32_t> holders;
  std::unordered_map<std::string, uint32_t> lastNumbers;
};

} // namespace subsume::core
