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
#include "ir/reduce/NormalForm.h"
#include "ir/reduce/Unfolding.h"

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
  /// For the variable of a binder that is being printed.
  std::string_view name;
  /// For a top-level or a recursive binding.
  const core::Binding *binding = nullptr;
  /// Empty unless it is recursive.
  std::span<const core::Binding> group;
  bool isGlobal = false;
  /// What it reduces to outside a stuck branch, and inside one.
  const Value *values[2] = {};
};

class Reducer {
public:
  Reducer(core::Program &program, Span span, const NormalFormOptions &options);

  void resetSteps() { steps = 0; }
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
  const core::Pattern &asWritten(const core::Pattern &pattern) const {
    return casts.asWritten(&pattern);
  }

  /// Marks, while it lasts, the branches of a stuck `if` or `case`. There a
  /// recursion whose next call would be stuck in the same way, for ever, is not
  /// unfolded: any that does not wait for arguments, or that has this exit
  /// test.
  class InBranches {
  public:
    InBranches(Reducer &reducer, const core::Term &test)
        : reducer(reducer), test(test) {
      ++reducer.stuckTests[&test];
    }
    InBranches(const InBranches &) = delete;
    InBranches &operator=(const InBranches &) = delete;
    ~InBranches() {
      if (auto entry = reducer.stuckTests.find(&test); --entry->second == 0)
        reducer.stuckTests.erase(entry);
    }

  private:
    Reducer &reducer;
    const core::Term &test;
  };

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
  bool isReady(const Thunk &function, const Unfolding &rule,
               std::span<Thunk *const> arguments);
  std::optional<size_t> matchEquation(const core::Binding &binding,
                                      std::span<Thunk *const> arguments,
                                      const Environment *&environment);
  bool hasValue(Thunk *thunk);
  Next let(const core::Let &term, const Environment *environment);
  Next letRec(const core::LetRec &term, const Environment *environment);
  Next eliminate(const core::Term &term, const Environment *environment);
  std::optional<Next> takeApart(const core::Term &term,
                                const Environment *environment,
                                const Value &value);
  Next choose(const core::Case &term, const Environment *environment);
  Match match(const core::Pattern &checked, Thunk *subject,
              const Environment *&environment);
  Next operate(const core::Operation &term, const Environment *environment);
  const core::Term *countSuccessors(Thunk *nat);
  Next cast(const core::Coerce &term, const Environment *environment);

  core::Program &program;
  Span span;
  const NormalFormOptions &options;
  uint64_t steps = 0;
  Casts casts;
  Unfoldings unfoldings;
  /// The rule of the call that is being unfolded, until one of its exit tests
  /// is stuck.
  const Unfolding *unfolding = nullptr;
  std::unordered_map<const core::Term *, uint32_t> stuckTests;
  Arena arena;
  std::unordered_map<core::VariableId, Thunk *> globals;
  /// The bodies of the `fun`s that have been called.
  std::unordered_set<const core::Case *> equationCases;
};

} // namespace subsume::reduce
