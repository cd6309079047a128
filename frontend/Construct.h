// The constructs that some calculus lacks. The parser reads them all, and notes
// where each declaration first uses each, so that the checker refuses one by a
// look at its table. `Top` and `Bot` are names, and so are not among them.
#pragma once

#include "source/Source.h"

#include <string_view>

namespace subsume {

enum class Construct : uint8_t {
  Tuple,              // A * B, (a, b) as a term or a pattern, e.1
  Record,             // {x : A}, {x = a}, e.x
  Variant,            // [A | B Int], A + B
  Constructor,        // a tag or constructor, in a term or a pattern
  Case,               // case
  PatternLet,         // let (a, b) = e in
  Mu,                 // mu
  TypeRec,            // type rec
  FoldTerm,           // the terms fold e and unfold e
  Meet,               // A & B
  Merge,              // a ,, b
  Forall,             // forall, /\, the parameter [X], the argument [T]
  Exists,             // exists, pack, unpack
  Incoherent,         // pi, sigma, block, e ! [T]
  LowerBound,         // the binder X :> T
  Constraint,         // the binder (a | P)
  TypeList,           // the type (A, B)
  For,                // for
  LambdaAlternatives, // \x : A, B. e
  Probe,              // probe
  Sequence,           // a ; b
  Assign,             // a := b
  CoercionTerm,       // coerce, and coercion as a declaration or a claim
  GenInst,            // the coercions gen and inst
  Optimal,            // the claim optimal c
  CoercionEquality,   // the claim coercion c == d
  Disjoint,           // the claim disjoint A B
  BoundedAssume,      // assume type X <: T
  Data,               // data
  Stage,              // Nat^i
  Extends,            // extends, subtype
  Overloading,        // fun, extend
};

constexpr unsigned constructCount =
    static_cast<unsigned>(Construct::Overloading) + 1;

/// A plural that completes "calculus `iso` has no ...".
std::string_view constructPhrase(Construct construct);

struct ConstructUse {
  Construct construct;
  Span span;
};

} // namespace subsume
