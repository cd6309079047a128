// Subtyping by rules that look at the heads of the two types and nothing else.
//
// On the types of `fsub` this is the algorithm of Pierce 2.6.10, with rules for
// records, variants, tuples and existentials. On those of `fmeet` it is the
// naive algorithm of 4.2.1, which misses the laws of distribution.
#pragma once

#include "typecheck/pierce/Memo.h"
#include "typecheck/pierce/Subtyping.h"

namespace subsume::pierce {

class DirectSubtyping : public Subtyping {
public:
  DirectSubtyping(TypeStore &types, uint64_t steps,
                  QuantifierRule quantifierRule = QuantifierRule::Full)
      : Subtyping(types, steps), quantifierRule(quantifierRule) {}

  bool holds(TypeId sub, TypeId super, Fuel &fuel) override;
  /// After a No.
  Mismatch mismatch(TypeId sub, TypeId super);
  Derivation explain(TypeId sub, TypeId super) override;

protected:
  struct Rule {
    /// Null if no rule matches.
    const char *name = nullptr;
    /// Whether one premise is enough.
    bool needsSome = false;
  };
  /// The first rule that matches, whose premises it appends. A run of up to
  /// `maxBinders` quantifiers is opened in one step.
  virtual Rule match(TypeId sub, TypeId super, std::vector<Premise> &premises,
                     Fuel &fuel, size_t maxBinders);
  /// Whether `sub <: super` is just the question about the bound of `sub`.
  virtual bool goesToBound(TypeId sub, TypeId super) const;

private:
  void openQuantifiers(TypeId sub, TypeId super, std::vector<Premise> &premises,
                       Fuel &fuel, size_t maxBinders);
  bool holdsByRule(TypeId sub, TypeId super, Fuel &fuel);
  /// The premises as questions for Fuel::find().
  auto asking(const std::vector<Premise> &premises) {
    return [this, &premises](size_t i, Fuel &fuel) {
      return holds(premises[i].sub, premises[i].super, fuel);
    };
  }
  Derivation explain(TypeId sub, TypeId super, bool verdict,
                     ProofBudget &budget, size_t height);

  QuantifierRule quantifierRule;
  Memo<bool> memo;
};

} // namespace subsume::pierce
