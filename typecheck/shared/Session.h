// The state that all parts of the checker share while they check one program.
#pragma once

#include "typecheck/shared/Calculus.h"
#include "typecheck/shared/EditorIndex.h"
#include "typecheck/shared/Namesakes.h"
#include "typecheck/shared/Options.h"
#include "typecheck/shared/Scope.h"

#include <functional>
#include <set>

namespace subsume {

/// What a name in a type means.
struct TypeName {
  enum class Kind : uint8_t {
    /// A base type, or a free variable: `type` itself.
    Fixed,
    /// `type` is a template over `arity` parameters.
    Abbreviation,
    /// `type` is a Named or a Data, applied to its own parameters.
    Declared,
    /// Bound inside the type that is being read, at `depth` binders of its
    /// count from the outside.
    MuVariable,
    QuantifiedVariable,
    /// `Top` or `Bot`, in a calculus that lacks it.
    Missing,
  };
  Kind kind = Kind::Fixed;
  TypeId type = topType;
  uint32_t arity = 0;
  uint32_t depth = 0;
  Span definition;
};

class Session {
public:
  /// `calculi` is the whole table, for messages that point to another row.
  Session(const Calculus &calculus, std::span<const Calculus> calculi,
          CheckOptions options, const Sources &sources, core::Program &program);

  const Calculus &calculus;
  const std::span<const Calculus> calculi;
  const CheckOptions options;
  const Sources &sources;
  core::Program &program;
  TypeStore &types;
  CoercionStore &coercions;
  Scope<TypeName> typeNames;
  /// Whether the declaration at hand belongs to a bundled library, where an
  /// `assume` names a primitive that the calculus supplies.
  bool inBundledLibrary = false;

  uint64_t fuel(uint64_t byDefault) const {
    return options.fuel.value_or(byDefault);
  }
  /// A type in backquotes, short enough for a message.
  std::string show(TypeId type) const;
  /// Is told of each type that show() is given.
  mutable Namesakes namesakes{types};

  /// An error of class `calculus`: this calculus has no `what` (a plural), and
  /// those of which `has` holds do.
  [[noreturn]] void
  rejectMissing(Span span, std::string_view what,
                const std::function<bool(const Calculus &)> &has) const;
  /// The same text at the same place is reported once.
  void warn(ErrorClass errorClass, Span span, std::string message,
            std::vector<Note> notes = {});

  /// Records a name for the editor. `describe` runs only if one is listening.
  template <typename Describe>
  void noteName(Span span, Span definition, Describe describe) {
    if (options.index)
      index.occurrences.push_back({span, definition, describe()});
  }
  void noteCoercion(Span span, TypeId source, TypeId target);

  /// Records a claim that holds, for the verifier. `derive` runs only if the
  /// proof is kept. The algorithms of `--subtyping` derive none.
  template <typename Derive>
  void noteProof(Span span, TypeId sub, TypeId super, Derive derive) {
    if (options.keepsProofs && options.subtyping.empty())
      program.claims.push_back({span, sub, super, derive()});
  }
  void noteClaimedTerm(const core::Term *term) {
    if (options.keepsProofs)
      program.claimedTerms.push_back(term);
  }

  // A declaration that is rejected, or that stands under `fail`, leaves nothing
  // behind. Its items are dropped, each scope that is tracked is cut back, and
  // the actions that it registered run, the latest first.

  void track(ScopeBase &scope) { scopes.push_back(&scope); }
  std::span<ScopeBase *const> trackedScopes() const { return scopes; }
  void onRollback(std::function<void()> undo) {
    undoLog.push_back(std::move(undo));
  }
  struct Checkpoint {
    std::vector<size_t> scopeSizes;
    size_t undoCount, itemCount, claimCount, claimedTermCount;
  };
  Checkpoint checkpoint() const;
  void rollBack(const Checkpoint &checkpoint);

  // What checking has to say, in order.

  std::vector<Diagnostic> diagnostics;
  /// Takes back all but the first `count`, which may then be said again.
  void retractDiagnostics(size_t count);
  /// A line for standard error, such as a probe's, without its position.
  struct Trace {
    Span span;
    std::string text;
  };
  std::vector<Trace> traces;
  EditorIndex index;

private:
  std::vector<ScopeBase *> scopes;
  std::vector<std::function<void()>> undoLog;
  std::set<std::tuple<FileId, uint32_t, std::string>> warned;
};

} // namespace subsume
