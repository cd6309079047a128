// What a search leaves behind: a proof, or the reason why it has none. Both are
// graphs that live as long as the search. Evidence.h reads a proof as a
// coercion, and Explain.h shows either to the user.
#pragma once

#include "ir/core/Coercions.h"
#include "typecheck/shared/Mismatch.h"

namespace subsume::fcc {

/// Each comment gives the premises, in order. A *solution* is a Solve.
enum class Rule : uint8_t {
  Refl,
  Lemma,  ///< none; `index` is the declared coercion
  Assume, ///< the proof of the same goal that this one is part of
  Unfold, ///< the goal with `mu`s and regular names unfolded
  Top,
  Bot,
  Num,
  Index,      ///< for each argument, one way and then the other
  Same,       ///< the bodies, a solution of the left block; opens the right one
  Gen,        ///< the body; opens the right block
  Drop,       ///< the body, a solution
  Inst,       ///< the body, a solution
  Dist,       ///< coercions to compose
  Distribute, ///< a solution. It moves one block past a former
  Structural, ///< those of structuralPremises()
  Pi,         ///< as Same
  Unroll,     ///< the goal with an indexed name unfolded
  Hyp,        ///< coercions to compose
  Each,       ///< coercions to compose
  Wild,       ///< none. Only `may` has it
  Given,      ///< none; `index` is the evidence of a hypothesis
  EachIntro,  ///< the proposition inside; opens the block
  EachElim,   ///< an `each`, a solution of its block
  Solve,      ///< each proposition of the block at the witnesses `types`
  SomeElim,   ///< a `some`; `index` is the position of a proposition in it
};

struct Proof;
using ProofList = std::span<const Proof *const>;

struct Proof {
  Rule rule;
  /// Both are the proposition, if that is an `each` or a `some`.
  TypeId sub, super;
  uint32_t index = 0;
  ProofList premises;
  /// The variables and the hypotheses of the block that the rule opens.
  TypeList types;
  EvidenceList evidence;
};

struct Failure {
  enum class Reason : uint8_t {
    /// No rule fits the two heads.
    Heads,
    /// `cause` failed, one `step` further in if there is a step.
    Premise,
    /// No instance of `sub` did. The first was `types`, and failed by `cause`.
    NoInstance,
    /// The proposition `types[0]` failed, by `cause` if it is a coercion.
    Unproved,
    /// The variable `types[0]` must be above `types[1]` and below `types[2]`.
    Bounds,
  };
  TypeId sub, super;
  Reason reason = Reason::Heads;
  std::optional<Step> step;
  const Failure *cause = nullptr;
  TypeList types;
};

} // namespace subsume::fcc
