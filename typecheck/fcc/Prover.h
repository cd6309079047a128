// The questions that the checker puts to the search, each as one run with its
// own fuel, and what the user is told when the search fails. `find` can say yes
// and `may` can say no; between the two the answer is unknown.
#pragma once

#include "typecheck/fcc/IndexMaps.h"
#include "typecheck/fcc/Memo.h"
#include "typecheck/shared/Session.h"

namespace subsume::fcc {

class Finder;

class Prover {
public:
  explicit Prover(Session &session);

  Context context;
  /// Whether evidence is built. Both modes run the same searches.
  enum class Wanted : uint8_t { Answer, Evidence };
  /// What the program's mode needs for a term.
  Wanted forTerms() const {
    return session.program.derivesCoercions() ? Wanted::Evidence
                                              : Wanted::Answer;
  }

  /// For a term: No is an error of class `type` and Unknown one of class
  /// `limit`. So No also stands for a search that ended without a coercion.
  Answer decide(TypeId sub, TypeId super);
  /// Only after a Yes.
  CoercionId derive(TypeId sub, TypeId super);
  /// Only after a No.
  Mismatch mismatch(TypeId sub, TypeId super);
  /// Rejects what needed `sub <: super`. `message` says what that was, unless
  /// it is a term of type `sub`.
  [[noreturn]] void refuse(Span span, TypeId sub, TypeId super,
                           std::string message = {});
  ClaimAnswer claim(TypeId sub, TypeId super, Detail detail);

  /// The evidence of a solution of the block of `binder`, or an error of class
  /// `coherence`. `alternative` is the form that would not ask for one.
  std::vector<CoercionId> solve(Span span, TypeId binder,
                                std::string_view alternative, Wanted wanted);
  /// `type` leaves the scope of hypotheses that may be absurd. Leaving a
  /// coherent block is harmless: its solution can be put for its variables.
  void noteEscape(TypeId type);
  /// The evidence of the block at `arguments`, or an error of class `type`.
  std::vector<CoercionId> proveAt(Span span, TypeId binder, TypeList arguments,
                                  Wanted wanted);

  struct Exposure {
    TypeId type;
    CoercionId coercion = underived;
  };
  /// The first type that `type` reaches and that, unfolded, is accepted.
  std::optional<Exposure> expose(Span span, TypeId type,
                                 const std::function<bool(TypeId)> &accepts,
                                 Wanted wanted);

private:
  class Inquiry;

  /// None where the relation is decidable.
  std::optional<uint64_t> budgetFor(TypeId sub, TypeId super);
  uint64_t budget() const;
  CoercionId proveOther(Span span, const std::string &message,
                        TypeId proposition, Wanted wanted);
  [[noreturn]] void rejectIncoherent(Span span, TypeId binder,
                                     std::string_view alternative,
                                     const Failure &failure);
  /// Runs `search`, where lack of fuel is an error of class `limit`.
  void withinFuel(Span span, const std::function<std::string()> &purpose,
                  const std::function<void()> &search);

  Session &session;
  TypeStore &types;
  Forms &forms;
  IndexMaps maps;
  Answers<Answer> answers;
  Answers<CoercionId> derived;
};

} // namespace subsume::fcc
