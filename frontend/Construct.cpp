#include "frontend/Construct.h"

#include "support/InternalError.h"

namespace subsume {

std::string_view constructPhrase(Construct construct) {
  switch (construct) {
  case Construct::Tuple:
    return "tuples";
  case Construct::Record:
    return "records";
  case Construct::Variant:
    return "variant types";
  case Construct::Constructor:
    return "tags or constructors";
  case Construct::Case:
    return "`case` expressions";
  case Construct::PatternLet:
    return "patterns in `let`";
  case Construct::Mu:
    return "`mu` types";
  case Construct::TypeRec:
    return "`type rec` declarations";
  case Construct::FoldTerm:
    return "`fold` or `unfold` terms";
  case Construct::Meet:
    return "intersection types (`&`)";
  case Construct::Merge:
    return "merges (`,,`)";
  case Construct::Forall:
    return "quantifiers, type parameters or type arguments";
  case Construct::Exists:
    return "existential types (`exists`, `pack`, `unpack`)";
  case Construct::Incoherent:
    return "incoherent abstractions (`pi`, `sigma`, `block`, `!`)";
  case Construct::LowerBound:
    return "lower bounds (`:>`)";
  case Construct::Constraint:
    return "constraints on binders";
  case Construct::TypeList:
    return "lists of types `(A, B)`";
  case Construct::For:
    return "`for` expressions";
  case Construct::LambdaAlternatives:
    return "parameters with several types";
  case Construct::Probe:
    return "probes";
  case Construct::Sequence:
    return "sequences (`;`)";
  case Construct::Assign:
    return "assignments (`:=`)";
  case Construct::CoercionTerm:
    return "coercion terms";
  case Construct::GenInst:
    return "`gen` or `inst` coercions";
  case Construct::Optimal:
    return "`optimal` claims";
  case Construct::CoercionEquality:
    return "equations between coercions";
  case Construct::Disjoint:
    return "`disjoint` claims";
  case Construct::BoundedAssume:
    return "bounds on assumed types";
  case Construct::Data:
    return "`data` declarations";
  case Construct::Stage:
    return "stages";
  case Construct::Extends:
    return "`extends` or `subtype` declarations";
  case Construct::Overloading:
    return "`fun` or `extend` declarations";
  }
  internalError("unknown construct");
}

} // namespace subsume
