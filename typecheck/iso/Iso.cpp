#include "typecheck/iso/Iso.h"

#include "typecheck/iso/Algorithms.h"
#include "typecheck/iso/FmuRules.h"
#include "typecheck/iso/MergeRules.h"
#include "typecheck/structural/Bidirectional.h"

namespace subsume::iso {

Calculus isoRow() {
  using enum Construct;
  return {.name = "iso",
          .author = "Zhou",
          .summary = "iso-recursive subtyping",
          .constructs = matchingAnd({Record, Variant, Mu, FoldTerm, Meet}),
          .hasTop = true,
          .hasBot = true,
          .logic = {.hasIntBelowReal = true, .isIsoRecursive = true},
          .algorithms = namesIn(algorithms()),
          .makeElaborator = elaboratorWith<IsoRules>};
}

Calculus mergeRow() {
  using enum Construct;
  return {
      .name = "merge",
      .author = "Zhou",
      .summary = "iso-recursive types with disjoint merges",
      .constructs = {Record, Case, PatternLet, Mu, FoldTerm, Meet, Merge,
                     Disjoint},
      .hasTop = true,
      .hasBot = true,
      .logic = {.hasTopLikeTypes = true, .isIsoRecursive = true},
      .semantics = {.computesWithCoercions = true, .printsAllOperands = true},
      .algorithms = namesIn(algorithms()),
      .makeElaborator = elaboratorWith<MergeRules>};
}

Calculus fmuRow() {
  using enum Construct;
  return {.name = "fmu",
          .author = "Zhou",
          .summary = "kernel F<: with iso-recursive types and both bounds",
          .constructs = matchingAnd({Record, Variant, Mu, FoldTerm, Forall,
                                     Exists, LowerBound, BoundedAssume}),
          .hasTop = true,
          .hasBot = true,
          .logic = {.hasIntBelowReal = true,
                    .isIsoRecursive = true,
                    .hasLayers = true},
          .algorithms = namesIn(algorithms()),
          .makeElaborator = elaboratorWith<FmuRules>};
}

} // namespace subsume::iso
