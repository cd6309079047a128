// One node of a coercion, read as one use of a rule.
#pragma once

#include "ir/verify/Judge.h"

namespace subsume::verify {

/// What a node is used as, which decides the rules that may conclude it.
enum class Role : uint8_t {
  /// A proof of its signature.
  Subtyping,
  /// Applied to a term: that, or an iso-recursive `fold` or `unfold`.
  Conversion,
  /// Applied by a pattern that has tested for the constructors of its target.
  Tested,
  /// Converts the outer layer of a `mu` (Zhou Lemma 107).
  Layer,
  /// Evidence of an `each` or a `some`.
  Proposition,
};

enum class Link : uint8_t {
  /// A cycle may pass here only if it passes a guard too.
  Plain,
  /// Below a type former, so that the conclusion may be assumed.
  Guarded,
  /// Evidence for a quantifier, which is proved with nothing assumed (Cretin
  /// and Rémy, Fig. 6): no cycle may pass here.
  Evidence,
};

struct Premise {
  CoercionId coercion;
  Role role;
  Link link;
};

struct Inference {
  const Coercion *node;
  std::vector<Premise> premises;
  /// The evidence or argument variable that it uses.
  std::optional<EvidenceId> uses;
  /// What it binds in its premises, and the types that it opens there.
  EvidenceList binds;
  TypeList opens;
  /// The types at which it solves a block.
  TypeList witnesses;
};

/// Checks that the node's signature follows by its rule from those of its
/// parts, and tells what remains to be checked.
Inference applyRule(Judge &judge, CoercionId coercion, Role role);

/// Checks that `evidence` concludes the obligations of `binder` at `arguments`.
std::vector<Premise> evidencePremises(Judge &judge, TypeId binder,
                                      TypeList arguments,
                                      CoercionList evidence);

} // namespace subsume::verify
