// The names in a printed normal form. Each must mean there what it meant in the
// term: no binder captures one, and no later declaration hides one.
#pragma once

#include "ir/reduce/Globals.h"

#include <string>
#include <unordered_set>
#include <utility>

namespace subsume::reduce {

class Names {
public:
  Names(const core::Program &program, const Globals &globals)
      : program(program), globals(globals) {}

  /// Frees, when it ends, the names that were bound since it began.
  class Scope {
  public:
    explicit Scope(Names &names) : names(names), size(names.bound.size()) {}
    Scope(const Scope &) = delete;
    Scope &operator=(const Scope &) = delete;
    ~Scope();

  private:
    Names &names;
    size_t size;
  };

  /// The name for a binder: its own, or that with a number.
  std::string bind(core::VariableId variable);
  /// Whether a later declaration has taken the name of a top-level variable.
  bool isHidden(core::VariableId global) const;

  // Each gives the text for a use. What is hidden gets a `#` and a number.
  std::string_view useBound(std::string_view name);
  std::string useGlobal(core::VariableId global);
  std::string useBuiltin(std::string_view name);

  /// Whether a binder has captured a use since the last call. No binder will
  /// get that name again, so the text is to be printed once more.
  bool takeCapture() { return std::exchange(hasCaptured, false); }

private:
  std::string useFree(std::string name);
  void noteCapture(std::string name);

  const core::Program &program;
  const Globals &globals;
  struct Binder {
    std::string stem, name;
  };
  std::vector<Binder> bound;
  std::unordered_set<std::string> inScope, reserved;
  std::unordered_map<std::string, unsigned> nextNumber;
  bool hasCaptured = false;
};

} // namespace subsume::reduce
