#include "typecheck/Calculi.h"

#include "typecheck/equi/Equi.h"
#include "typecheck/fcc/Fcc.h"
#include "typecheck/fmeet/Fmeet.h"
#include "typecheck/iso/Iso.h"
#include "typecheck/nominal/Nominal.h"

namespace subsume {
namespace {

using enum Construct;

std::vector<Construct> with(std::vector<Construct> constructs,
                            std::initializer_list<Construct> more) {
  constructs.insert(constructs.end(), more);
  return constructs;
}

std::vector<Calculus> makeTable() {
  const std::vector<Construct> matching{Tuple, Constructor, Case, PatternLet};
  const auto structural = with(matching, {Record, Variant});
  const auto nominal = with(matching, {Data});
  const auto overloaded = with(nominal, {Extends, Overloading, Meet});
  const std::vector<Library> nat{{.name = "nat"}};
  const uint64_t totalSteps = 10'000'000;

  return {
      {.name = "equi",
       .author = "Brandt",
       .summary = "equi-recursive subtyping and its coercions",
       .constructs = with(
           structural, {Mu, TypeRec, CoercionTerm, Optimal, CoercionEquality}),
       .hasTop = true,
       .hasBot = true,
       .semantics = {.boxesRecursiveTypes = true},
       .algorithms = {"pairs", "naive", "unionfind", "finite"},
       .makeElaborator = makeEquiElaborator},
      {.name = "iso",
       .author = "Zhou",
       .summary = "iso-recursive subtyping",
       .constructs = with(structural, {Mu, FoldTerm, Meet}),
       .hasTop = true,
       .hasBot = true,
       .algorithms = {"quick", "graph", "finite", "double", "nominal",
                      "positive", "amber", "quicksub"},
       .makeElaborator = makeIsoElaborator},
      {.name = "merge",
       .author = "Zhou",
       .summary = "iso-recursive types with disjoint merges",
       .constructs = {Record, Case, PatternLet, Mu, FoldTerm, Meet, Merge,
                      Disjoint},
       .hasTop = true,
       .hasBot = true,
       .semantics = {.computesWithCoercions = true, .printsAllOperands = true},
       .algorithms = {"quick", "graph", "finite", "double", "nominal",
                      "positive", "amber", "quicksub"},
       .makeElaborator = makeMergeElaborator},
      {.name = "fmu",
       .author = "Zhou",
       .summary = "kernel F<: with iso-recursive types and both bounds",
       .constructs = with(structural, {Mu, FoldTerm, Forall, Exists, LowerBound,
                                       BoundedAssume}),
       .hasTop = true,
       .hasBot = true,
       .algorithms = {"quick", "graph", "finite", "double", "nominal",
                      "positive", "amber", "quicksub"},
       .makeElaborator = makeFmuElaborator},
      {.name = "fsub",
       .author = "Pierce",
       .summary = "full F<:",
       .constructs = with(structural, {Forall, Exists, BoundedAssume}),
       .hasTop = true,
       .algorithms = {"kernel"},
       .makeElaborator = makeFsubElaborator},
      {.name = "fmeet",
       .author = "Pierce",
       .summary = "intersections with bounded polymorphism",
       .constructs = {Meet, Forall, BoundedAssume, For, LambdaAlternatives,
                      Probe, Sequence, Assign},
       .hasTop = true,
       .semantics = {.order = EvaluationOrder::ByNeed},
       .algorithms = {"queue", "canonical", "kernel", "naive"},
       .libraries = {{.name = "overloading", .computesWithCoercions = true},
                     {.name = "forsythe",
                      .computesWithCoercions = true,
                      .runsByName = true}},
       .makeElaborator = makeFmeetElaborator},
      {.name = "fcc",
       .author = "Cretin and Rémy",
       .summary = "System F with coercion constraints",
       .constructs =
           with(structural, {Mu, TypeRec, Forall, Exists, Incoherent,
                             LowerBound, Constraint, Construct::TypeList,
                             CoercionTerm, GenInst, BoundedAssume}),
       .hasTop = true,
       .hasBot = true,
       .reductionSteps = 100'000,
       .makeElaborator = makeFccElaborator},
      {.name = "sized",
       .author = "Frade",
       .summary = "type-based termination",
       .constructs = with(nominal, {Stage}),
       .libraries = nat,
       .reductionSteps = totalSteps,
       .makeElaborator = makeSizedElaborator},
      {.name = "guarded",
       .author = "Frade",
       .summary = "recursion guarded by destructors",
       .constructs = nominal,
       .libraries = nat,
       .reductionSteps = totalSteps,
       .makeElaborator = makeGuardedElaborator},
      {.name = "cs",
       .author = "Frade",
       .summary = "constructor subtyping, with general recursion",
       .constructs = overloaded,
       .algorithms = {"labelling"},
       .libraries = nat,
       .makeElaborator = makeCsElaborator},
      {.name = "cs_guarded",
       .author = "Frade",
       .summary = "constructor subtyping, total by the guard condition",
       .constructs = overloaded,
       .algorithms = {"labelling"},
       .libraries = nat,
       .reductionSteps = totalSteps,
       .makeElaborator = makeCsGuardedElaborator},
      {.name = "cs_sized",
       .author = "Frade",
       .summary = "constructor subtyping, total by stages",
       .constructs = with(overloaded, {Stage}),
       .libraries = nat,
       .reductionSteps = totalSteps,
       .makeElaborator = makeCsSizedElaborator},
  };
}

} // namespace

std::span<const Calculus> calculi() {
  static const std::vector<Calculus> table = makeTable();
  return table;
}

const Calculus *findCalculus(std::string_view name) {
  for (const Calculus &calculus : calculi())
    if (calculus.name == name)
      return &calculus;
  return nullptr;
}

} // namespace subsume
