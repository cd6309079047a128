// The procedure `go`, as far as `find` and `may` share it (docs/fcc.md): the
// assumptions, unfolding, the rules for atoms and formers, Unroll and Hyp. It
// orders the rules of the paper's Figs. 7 and 8, and backtracks.
//
// A goal can meet its own assumption only below Arrow, Tuple, Record, Variant
// or Pi, which is the guard of PropFix: the other rules that keep the mode
// Chain take a step towards the head of a type, and types are well founded.
#pragma once

#include "typecheck/fcc/Fuel.h"
#include "typecheck/fcc/Memo.h"

#include <functional>

namespace subsume::fcc {

class Reach;

/// One run. Any call may throw OutOfFuel, after which only fairly() can go on.
class Search {
public:
  Search(Context &context, std::optional<uint64_t> budget);
  virtual ~Search() = default;

  /// Null if no rule gives the goal; lastFailure() then says why.
  const Proof *go(TypeId sub, TypeId super, Mode mode);
  const Failure *lastFailure() const { return failure; }
  /// What `ask` gives. A rule that never ends would hide those after it, so if
  /// the fuel runs out, `ask` is repeated on a second budget with a horizon: a
  /// depth, which grows, at which goals get the answer that proves nothing.
  const Proof *fairly(const std::function<const Proof *()> &ask);
  const Proof *decide(TypeId sub, TypeId super) {
    return fairly([&] { return go(sub, super, Mode::Chain); });
  }

  Context &context;
  TypeStore &types;
  Forms &forms;
  Fuel fuel;

protected:
  friend class Reach;

  /// A goal with no `mu` or regular name at the head of a side.
  struct Goal {
    TypeId sub, super;
    Mode mode;
    /// Why the first rule that fitted it failed.
    const Failure *failure = nullptr;
  };

  /// Whether it is a failure that can be trusted, and not a success.
  virtual bool refutes() const = 0;
  /// What holds at once, before a goal is assumed.
  virtual const Proof *axiom(TypeId sub, TypeId super) = 0;
  /// The rules after Top, Bot and Num.
  virtual const Proof *applyRules(Goal &goal) = 0;
  /// The `L <: R` that Reach takes a hypothesis for, if any.
  virtual std::optional<TypeId> edgeOf(TypeId proposition) = 0;
  /// One more type for Reach, which is below all that it has `reached`.
  virtual std::optional<TypeId> meetOfReached(TypeList reached) = 0;

  const Proof *generalize(Goal &goal);
  const Proof *structural(Goal &goal);
  const Proof *unroll(Goal &goal);
  const Proof *hypothesis(const Goal &goal, Reach &reach);

  /// These copy the lists.
  Proof *conclude(Proof proof);
  const Proof *conclude(Rule rule, TypeId sub, TypeId super,
                        std::initializer_list<const Proof *> premises = {});
  /// A rule that opens a block.
  const Proof *conclude(Rule rule, TypeId sub, TypeId super,
                        std::initializer_list<const Proof *> premises,
                        const Opening &opening);
  /// The use of `evidence`, as a proof of `proposition`.
  const Proof *given(EvidenceId evidence, TypeId proposition);
  /// A proof of `proposition`, whose sides it fills in.
  const Proof *establish(TypeId proposition, Proof proof);

  /// Notes why a rule failed, unless an earlier one has. It gives null.
  const Proof *blame(Goal &goal, Failure::Reason reason, const Failure *cause,
                     TypeList subjects = {}, std::optional<Step> step = {});
  /// Blames the premise that has just failed.
  const Proof *blamePremise(Goal &goal, std::optional<Step> step = {}) {
    return blame(goal, Failure::Reason::Premise, failure, {}, step);
  }
  /// The step into the body of a block that is open.
  Step into(const Opening &opening) const {
    Symbol name = types.variableOf(opening.variables[0]).name;
    return {Step::Kind::Body, name.text() == "_" ? Symbol() : name};
  }

  Arena arena;
  Assumptions assumptions;
  const Failure *failure = nullptr;

private:
  const Proof *recall(TypeId sub, TypeId super, Mode mode);
  void remember(TypeId sub, TypeId super, Mode mode, const Proof *proof,
                size_t earlierSuccesses, uint32_t leastDepth);
  /// Whether a remembered answer with this `leastDepth` will do here.
  bool isRecalled(uint32_t leastDepth);
  const Proof *cutOff(TypeId sub, TypeId super);
  const Proof *attempt(TypeId sub, TypeId super, Mode mode);
  const Proof *immediate(const Goal &goal);

  struct Failed {
    const Failure *failure;
    uint32_t leastDepth;
  };
  Answers<Failed> failures;
  uint32_t depth = 0, horizon = ~uint32_t{0};
  /// How often an answer has rested on the horizon.
  uint64_t cutOffs = 0;
  /// Whether one head leads to another; see Reach.
  Answers<bool> leads;
};

} // namespace subsume::fcc
