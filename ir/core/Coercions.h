// The one language of coercions: the proofs of subtyping, read as programs.
//
// Coercions form a graph. A node may be shared, and a recursive coercion is a
// cycle, so a derivation stays polynomial where its tree would not.
//
// Each kind says what it does to a value `v` when coercions are explicit, and
// that fixes the explicit layouts: a record has exactly the fields of its type,
// a tag is its position in its type, an intersection has one entry for each
// operand, Top is `()`, and a package pairs its evidence with its contents.
//
// *Evidence* is what a quantifier passes for a bound or a proposition. It is a
// coercion used as a run-time value, or a function or tuple of evidence. A node
// may mention evidence variables that a term or another node binds; the nearest
// binder on the way to the node is meant.
//
// In a lazy program `v`, the arguments of functions and the entries of an
// intersection are delayed, and a coercion forces `v` only where it needs it.
#pragma once

#include "ir/core/Types.h"

#include <string>

namespace subsume {

enum class CoercionId : uint32_t {};
enum class EvidenceId : uint32_t {};
using CoercionList = std::span<const CoercionId>;
using EvidenceList = std::span<const EvidenceId>;

/// Stands where subtyping was decided but not derived, as in erased mode.
inline constexpr CoercionId underived{0};

/// `c`, `d` and `ci` are the parts, in order; `xs` are the bound variables.
enum class CoercionKind : uint8_t {
  Underived,
  /// v. The two types are identical, or differ only in `by` clauses.
  Identity,
  /// Each of two or more parts in turn, the first part first.
  Sequence,
  /// c v, for a coercion that has a `name`: a `fix` or a declaration. fmu's
  /// layer for two `mu` types is one too: c relates their bodies at the fresh
  /// variable in `typeArguments`.
  Alias,
  /// (), without forcing v.
  ToTop,
  /// Never runs.
  FromBot,
  IntToReal,
  /// U(R) <: R and R <: U(R). They make and open a box if the program boxes
  /// recursive types, and otherwise do nothing. With a part they are the
  /// structural rules of fmu, and apply that part, a `layer`, to v.
  Fold,
  Unfold,
  /// \x. d (v (c x))
  Arrow,
  /// (c1 v.1, .., cn v.n)
  Tuple,
  /// The target's fields, with one part for each, in the target's order.
  Record,
  /// The same tag as the target numbers it. There is one part for each payload
  /// of each tag of the source, in the source's order.
  Variant,
  /// As Variant, between datatypes. If `index` is `narrowingIndex`, a pattern
  /// has ruled out the constructors that the target lacks. They have no parts.
  Data,
  /// The intersection with the entries c1 v, .., cn v.
  Intersect,
  /// Entry `index` of an intersection, from 0.
  Select,
  /// The one value of the top-like target (Zhou Def. 82), whatever v is.
  TopLike,
  /// The evidence variable `index`: e v, or e itself when used as evidence.
  Hypothesis,
  /// \xs. c v, or just c v if the target does not take evidence.
  Generalize,
  /// v c1 .. cn, where the parts are evidence; or just v if the source does
  /// not take evidence. `typeArguments` are the instance.
  Instantiate,
  /// \(xs, v). (d1 .. dn, c v): a package with new evidence. The parts are c,
  /// and then d1 .. dn.
  Repack,
  /// forall K. C(S1, ..) <: C(forall K. S1, ..), for an arrow, tuple, record
  /// or variant former C. The parts are evidence that solves K.
  Distribute,
  /// \x. c v, for a target A -> B and c : source <: B. It binds the variable x
  /// to the argument, for a Supply below (Pierce 5.3.3.3).
  Abstract,
  /// v (c x), for the argument variable x = `index` and a source C -> D; the
  /// target is D.
  Supply,

  // Evidence that is not itself a coercion. Its source and target are both the
  // proposition that it proves, or Top. An EvidenceCall or an EvidencePart may
  // yield a coercion, and then has that coercion's source and target.

  /// \xs. c
  EvidenceFunction,
  /// c d1 .. dn
  EvidenceCall,
  /// (c1, .., cn)
  EvidenceTuple,
  /// Component `index` of c, from 0.
  EvidencePart,
};

struct Coercion {
  CoercionKind kind = CoercionKind::Underived;
  TypeId source = topType, target = topType;
  CoercionList parts;
  /// The evidence or argument variables that it binds around its parts.
  EvidenceList binds;
  /// The variables that a Generalize or Repack opens, or the instance that an
  /// Instantiate or EvidenceCall takes.
  TypeList typeArguments;
  /// A position, or an EvidenceId.
  uint32_t index = 0;
  Symbol name;
};

struct Evidence {
  Symbol name;
  /// What it proves: a Below, Each or Some. For the argument variable of an
  /// Abstract, the argument's type.
  TypeId proposition;
  /// The second half of fmu's evidence, which converts one layer of a `mu`.
  bool isLayer = false;
  /// The bound of an `assume type`. Nothing binds it, and it runs as the
  /// identity: the type has no values, or the same ones as its bound.
  bool isAssumed = false;
};

class CoercionStore {
public:
  CoercionStore() : nodes(1) {}

  /// Nodes never move.
  const Coercion &operator[](CoercionId id) const {
    return nodes[static_cast<uint32_t>(id)];
  }
  size_t size() const { return nodes.size(); }
  bool isIdentity(CoercionId id) const {
    return (*this)[id].kind == CoercionKind::Identity;
  }

  /// Copies the lists. Equal nodes that are added this way are one id.
  CoercionId add(const Coercion &coercion);
  CoercionId add(CoercionKind kind, TypeId source, TypeId target,
                 CoercionList parts = {}) {
    return add(
        {.kind = kind, .source = source, .target = target, .parts = parts});
  }
  /// A recursive coercion is reserved first, so that its parts can name it.
  CoercionId reserve(TypeId source, TypeId target);
  void define(CoercionId reserved, const Coercion &coercion);

  CoercionId identity(TypeId type) {
    return add(CoercionKind::Identity, type, type);
  }
  /// `first` and then `second`, leaving out one that is an Identity.
  CoercionId then(CoercionId first, CoercionId second);
  /// The Hypothesis for a variable that proves `source <: target`, or that is
  /// other evidence.
  CoercionId hypothesis(EvidenceId evidence, TypeId source, TypeId target);

  EvidenceId declare(const Evidence &evidence);
  const Evidence &operator[](EvidenceId id) const {
    return evidence[static_cast<uint32_t>(id)];
  }

private:
  Coercion owned(Coercion coercion);

  Arena arena;
  std::deque<Coercion> nodes;
  std::deque<Evidence> evidence;
  std::unordered_multimap<uint64_t, CoercionId> byHash;
};

/// Whether a value of this quantified type is, in explicit mode, a function of
/// its evidence. All are but a `forall` whose block has no propositions.
bool takesEvidence(const TypeStore &types, TypeId quantified);

} // namespace subsume
