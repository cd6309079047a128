// What the variables of a running term stand for. An environment is a chain of
// bindings, in which lookup takes logarithmic time however deeply the program
// nests (Myers's applicative random-access stack).
#pragma once

#include "ir/core/Program.h"
#include "ir/interpret/Values.h"

#include <unordered_map>

namespace subsume::interpreter {

class Environments {
public:
  explicit Environments(Heap &heap) : heap(heap) {}

  /// Makes room for the program's variables so far, and the items' as globals.
  void declare(const core::Program &program, std::span<const core::Item> items);

  /// The empty environment is `Value()`.
  Value bind(Value environment, core::VariableId variable, Value value);
  Value lookup(Value environment, core::VariableId variable) const;
  /// The part of `environment` that `term` uses, so that a closure keeps
  /// nothing else alive.
  Value capture(Value environment, const core::Term &term);

  void defineGlobal(core::VariableId variable, Value value);
  void keepGlobals();

  /// Evidence has a chain of its own, in which a binder may occur twice.
  Value bindEvidence(Value chain, EvidenceId variable, Value value);
  static Value lookupEvidence(Value chain, EvidenceId variable);

private:
  struct Place {
    bool isGlobal = false;
    /// A global's position. A local is numbered from 1 when it is first bound,
    /// so keys decrease along a chain.
    uint32_t key = 0;
  };
  /// The free local variables, or nothing if there are very many.
  using Captures = std::optional<std::vector<core::VariableId>>;

  const Place &placeOf(core::VariableId variable) const {
    return places[static_cast<uint32_t>(variable)];
  }
  Captures &capturesOf(const core::Term &term);

  Heap &heap;
  std::vector<Place> places;
  uint32_t lastKey = 0;
  std::vector<Value> globals;
  std::unordered_map<const core::Term *, Captures> captures;
};

} // namespace subsume::interpreter
