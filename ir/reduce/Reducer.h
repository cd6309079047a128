// Reduction of open terms to weak head normal form, with types erased.
//
// Arguments are closures that are reduced when they are first needed. That
// reaches the same normal form as reducing the leftmost outermost redex, with
// no substitution and no redex reduced twice.
//
// A term may make no sense: in fmeet it then has the type Top, and in fcc it
// may stand under an absurd hypothesis. So a redex whose value has the wrong
// form is stuck, like one that waits for a variable.
#pragma once

#include "ir/reduce/Casts.h"

#include <optional>
#include <unordered_set>

namespace subsume::reduce {

struct Thunk;

struct Environment {
  core::VariableId variable;
  Thunk *thunk;
  const Environment *next;
};

/// A constructor form, or a form that is stuck on a variable.
struct Value {
  /// Null for a variable, which is then `head`.
  const core::Term *term = nullptr;
  const Environment *environment = nullptr;
  /// The parts of `term` that are under no binder, in order.
  std::span<Thunk *const> parts;
  bool isStuck = false;
  /// For a variable and its applications: the variable, and how many.
  Thunk *head = nullptr;
  uint32_t argumentCount = 0;

  bool is(core::TermKind kind) const { return !isStuck && term->kind == kind; }
};

struct Thunk {
  /// Null for a variable that has no value.
  const core::Term *term = nullptr;
  const Environment *environment = nullptr;
  /// Set for such a variable, and for a top-level definition.
  std::string_view name;
  /// For a recursive binding; `group` is null at the top level.
  const core::Binding *recursive = nullptr;
  const core::LetRec *group = nullptr;
  /// What it reduces to outside a stuck branch, and inside one.
  const Value *values[2] = {};
};

class Reducer {
public:
  Reducer(core::Program &program, Span span, uint64_t maxSteps);

  const Value &force(Thunk *thunk);
  Thunk *delay(const core::Term *term, const Environment *environment);
  std::span<Thunk *const> delayAll(core::TermList terms,
                                   const Environment *environment);
  Thunk *unknown(std::string_view name);
  Thunk *lookUp(core::VariableId variable, const Environment *environment);
  const Environment *bind(core::VariableId variable, Thunk *thunk,
                          const Environment *environment);
  /// The term below any forms that erasure removes.
  const core::Term *erase(const core::Term *term);

  /// Inside a branch of a stuck `if` or `case`, a recursive definition is not
  /// unfolded: its next call would be stuck in the same way, for ever.
  bool isInStuckBranch = false;

private:
  /// What to reduce next, in tail position; or else the value that was reached.
  struct Next {
    const core::Term *term = nullptr;
    const Environment *environment = nullptr;
    const Value *value = nullptr;
  };
  enum class Match : uint8_t { Yes, Stuck, No };

  const Value &reduce(const core::Term *term, const Environment *environment);
  Next step(const core::Term &term, const Environment *environment);
  Next reached(const core::Term &term, const Environment *environment,
               std::span<Thunk *const> parts, bool isStuck);
  Next enter(Thunk *thunk) { return {.value = &force(thunk)}; }
  void countStep();

  Next apply(const core::Apply &term, const Environment *environment);
  const Value *unfoldCall(const Value &call);
  bool equationMatches(const core::Binding &binding,
                       const Environment *environment,
                       std::span<Thunk *const> arguments);
  Next let(const core::Let &term, const Environment *environment);
  Next letRec(const core::LetRec &term, const Environment *environment);
  Next eliminate(const core::Term &term, const Environment *environment);
  std::optional<Next> takeApart(const core::Term &term,
                                const Environment *environment,
                                const Value &value);
  Next choose(const core::Case &term, const Environment *environment);
  Match match(const core::Pattern &pattern, Thunk *subject,
              const Environment *&environment);
  Next operate(const core::Operation &term, const Environment *environment);
  const core::Term *countSuccessors(Thunk *nat);
  Next cast(const core::Coerce &term, const Environment *environment);

  core::Program &program;
  Span span;
  uint64_t maxSteps, steps = 0;
  Casts casts;
  Arena arena;
  std::unordered_map<core::VariableId, Thunk *> globals;
  /// The bodies of the `fun`s that have been called.
  std::unordered_set<const core::Case *> equationCases;
};

} // namespace subsume::reduce
