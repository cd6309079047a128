// The coherence of written types (§2; rule CoerGen). A type is read with its
// binders nameless, but a block can only be solved with the variables around it
// free and their propositions assumed. So reading leaves a script of the blocks
// that it entered and left, which is played once the type is well founded.
#pragma once

#include "typecheck/fcc/Prover.h"

namespace subsume::fcc {

class CoherenceScript {
public:
  /// Quantified variables come into scope.
  void bind(std::vector<Symbol> names);
  /// The propositions of the block that binds the latest variables hold from
  /// here on. It must be solved first if there is an `incoherentForm`, which
  /// is what to write if it cannot be. `muNames` are those in scope.
  void constrain(const syntax::Binder &written, TypeId binder,
                 std::string_view incoherentForm,
                 std::span<const Symbol> muNames);
  /// Ends the latest bind(), and its propositions.
  void leave() { events.push_back({Event::Kind::Leave}); }

  /// Throws an error of class `coherence` at the first block that is not.
  void play(Prover &prover) const;
  /// The places of the blocks.
  std::vector<Span> binders() const;

private:
  struct Event {
    enum class Kind : uint8_t { Bind, Constrain, Leave };
    Kind kind;
    /// The variables of a Bind, or the `mu` variables of a Constrain.
    std::vector<Symbol> names;
    const syntax::Binder *written = nullptr;
    TypeId binder = topType;
    std::string_view incoherentForm;
  };
  static void constrain(Prover &prover, const Event &event, TypeList variables);

  std::vector<Event> events;
  /// The events up to the last Constrain.
  size_t needed = 0;
};

} // namespace subsume::fcc
