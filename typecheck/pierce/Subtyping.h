// What all the subtyping algorithms of the two calculi have in common: each
// runs under fuel, and can show its work.
#pragma once

#include "typecheck/pierce/Fuel.h"
#include "typecheck/shared/Mismatch.h"

namespace subsume::pierce {

/// How two quantifiers' bounds are compared. Under the kernel rule they must be
/// equivalent (Pierce 6.12, 8.1).
enum class QuantifierRule : uint8_t { Full, Kernel };

class Subtyping {
public:
  Subtyping(TypeStore &types, uint64_t steps) : types(types), steps(steps) {}
  virtual ~Subtyping() = default;

  /// One question, with a whole budget of its own.
  Answer decide(TypeId sub, TypeId super) {
    return askWithin(steps,
                     [&](Fuel &fuel) { return holds(sub, super, fuel); });
  }
  /// Part of a question. The result means nothing if `fuel` is then exhausted.
  virtual bool holds(TypeId sub, TypeId super, Fuel &fuel) = 0;
  /// Part of a question: 0 if `first` is below `second`, or 1 if it is above.
  std::optional<size_t> lowerOf(TypeId first, TypeId second, Fuel &fuel) {
    return eitherWayGives(true, first, second, fuel);
  }
  bool areEquivalent(TypeId first, TypeId second, Fuel &fuel) {
    return !eitherWayGives(false, first, second, fuel) && !fuel.isExhausted();
  }
  /// After a Yes or a No: the proof, or the branches that fail.
  virtual Derivation explain(TypeId sub, TypeId super) = 0;

  /// For the evidence of a question that is decided already. That asks parts of
  /// the question again, and must not fail because the user's budget is small.
  uint64_t stepsForEvidence() const { return std::max(steps, defaultFuel); }
  Answer decideAgain(TypeId sub, TypeId super) {
    return askWithin(stepsForEvidence(),
                     [&](Fuel &fuel) { return holds(sub, super, fuel); });
  }
  /// Fuel::find(), on such a budget.
  template <typename Ask>
  std::optional<size_t> findAgain(bool wanted, size_t count, const Ask &ask) {
    return searchWithin(
               stepsForEvidence(),
               [&](Fuel &fuel) { return fuel.find(wanted, count, ask); })
        .value_or(std::nullopt);
  }

  TypeStore &types;
  /// The budget of a question.
  const uint64_t steps;

private:
  std::optional<size_t> eitherWayGives(bool wanted, TypeId first, TypeId second,
                                       Fuel &fuel) {
    return fuel.find(wanted, 2, [&](size_t way, Fuel &inner) {
      return way == 0 ? holds(first, second, inner)
                      : holds(second, first, inner);
    });
  }
};

/// Keeps a derivation short enough to read.
class ProofBudget {
public:
  /// Whether one more rule may be shown, with `height` rules below it.
  bool admits(size_t height) { return ++rules <= maxRules && height < 40; }

private:
  static constexpr size_t maxRules = 200;
  size_t rules = 0;
};

} // namespace subsume::pierce
