// The passes that a calculus runs, as Nominal.cpp chooses them. A pass that it
// leaves out accepts everything.
#pragma once

#include "typecheck/nominal/tree/Context.h"
#include "typecheck/shared/Answer.h"

namespace subsume::nominal {

class StageSearch;
struct OpenClaim;

enum class Purpose : uint8_t {
  /// Each minimal type becomes a member.
  Define,
  /// One typing is enough, and its type is not generalised.
  Evaluate,
  /// The same, with no warnings and nothing for the editor: a claim asks.
  Ask,
};

struct Passes {
  /// The row for a `def`: see Definitions.h.
  Definition (*checkDefinition)(Context &, const Passes &, Group &, Purpose);
  /// For a claim with a `typeof`: see Claims.h.
  ClaimAnswer (*decideTyping)(OpenClaim &);

  // Termination by the guard, which reads the text once.
  void (*guardGroup)(Context &, Group &) = [](Context &, Group &) {};
  void (*guardEquations)(Context &, std::span<const Global *const>) =
      [](Context &, std::span<const Global *const>) {};

  // Termination by stages, which each typing has of its own.
  using Check = std::function<void(StageSearch *)>;
  void (*withStageSearch)(Context &, const Check &) =
      [](Context &, const Check &check) { check(nullptr); };
  InferredStages (*inferStages)(Context &, Group &, StageSearch *) =
      [](Context &, Group &group, StageSearch *) {
        return InferredStages{std::vector<StageScheme>(group.bindings.size())};
      };
};

} // namespace subsume::nominal
