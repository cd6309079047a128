#include "typecheck/iso/DefaultDerivation.h"

#include "ir/core/TypePrinter.h"
#include "support/InternalError.h"

#include <set>

namespace subsume::iso {
namespace {

using Goal = Graph::Goal;
using Goals = std::vector<Goal>;

/// The goal is known to hold, so only an intersection leaves a choice.
class Deriver {
public:
  Deriver(Subtyping &subtyping, bool isNominal)
      : types(subtyping.types), graph(subtyping.graph()),
        axioms(subtyping.axioms), isNominal(isNominal) {}

  Derivation deriveRoots(TypeId sub, TypeId super) {
    return derive(graph.root(sub, super));
  }

private:
  Derivation derive(Goal goal);
  const char *applyRule(Goal goal, Goals &premises);
  std::string show(PlaceId place) const {
    OpenType open = graph.places.open(place);
    return showType(types, open.type,
                    {.width = 60, .enclosingMus = open.enclosingMus});
  }

  TypeStore &types;
  Graph &graph;
  Axioms axioms;
  bool isNominal;
  std::set<std::pair<PlaceId, PlaceId>> entered;
  size_t judgements = 0;
};

Derivation Deriver::derive(Goal goal) {
  Derivation derivation{"...", show(goal.sub) + " <: " + show(goal.super)};
  if (++judgements >= longestDerivation)
    return derivation;
  Goals premises;
  derivation.rule = applyRule(goal, premises);
  for (Goal premise : premises) {
    derivation.premises.push_back(derive(premise));
    if (derivation.premises.back().rule == "...")
      break;
  }
  return derivation;
}

const char *Deriver::applyRule(Goal goal, Goals &premises) {
  Match match = graph.match(goal);
  if (goal.sub == goal.super && !match.isAxiom())
    return match.rule == Rule::Rec && !isNominal ? "Amber-Self" : "Refl";
  auto require = [&](const Premise &premise) {
    premises.push_back(graph.inside(goal, premise));
  };
  switch (match.rule) {
  case Rule::AndLR:
    for (size_t i = 0; i < match.size(); ++i)
      if (graph.holds(graph.inside(goal, match[i]))) {
        require(match[i]);
        return match.name(match[i]);
      }
    internalError("no operand of an intersection fits its supertype");
  case Rule::VarTrans:
    require(match[0]);
    return match.name(match[0]);
  case Rule::Rec:
    entered.emplace(goal.sub, goal.super);
    require(match[0]);
    if (!isNominal)
      return "Amber-Rec";
    return axioms == Axioms::TopLike ? "S-MergeRec" : "S-FNominal";
  case Rule::RecVar: {
    // A label asks for its binders, unless they have been or are being shown.
    Goal binders = graph.bindersOf(goal);
    if (!isNominal || entered.contains({binders.sub, binders.super}))
      return isNominal ? "S-Var" : "Amber-Var";
    premises.push_back(binders);
    return "S-FLabel";
  }
  case Rule::Quantifier: // The bounds are one type, so one direction is shown.
    require(match[0]);
    require(match.openedBodies());
    return match.name();
  default:
    for (size_t i = 0; i < match.size(); ++i)
      require(match[i]);
    return match.name();
  }
}

} // namespace

Derivation defaultDerivation(Subtyping &subtyping, TypeId sub, TypeId super) {
  return Deriver(subtyping, subtyping.needsGraph(sub, super))
      .deriveRoots(sub, super);
}

} // namespace subsume::iso
