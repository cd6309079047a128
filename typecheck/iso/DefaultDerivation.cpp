#include "typecheck/iso/DefaultDerivation.h"

#include "ir/core/TypePrinter.h"
#include "support/InternalError.h"

#include <set>

namespace subsume::iso {
namespace {

/// The goal is known to hold, so only an intersection leaves a choice.
class Deriver {
public:
  Deriver(Subtyping &subtyping, bool isNominal)
      : subtyping(subtyping), types(subtyping.types), graph(subtyping.graph()),
        places(graph.places), isNominal(isNominal) {}

  Derivation deriveRoots(TypeId sub, TypeId super) {
    return derive({places.root(sub), places.root(super)});
  }

private:
  using Goal = std::pair<PlaceId, PlaceId>;
  using Goals = std::vector<Goal>;

  Derivation derive(Goal goal);
  const char *applyRule(Goal goal, Goals &premises);
  const char *recursive(Goal goal, Goals &premises);
  const char *fromOperand(Goal goal, Goals &premises);
  std::string show(PlaceId place) const {
    OpenType open = places.open(place);
    return showType(types, open.type,
                    {.width = 60, .enclosingMus = open.enclosingMus});
  }

  Subtyping &subtyping;
  TypeStore &types;
  Graph &graph;
  Places &places;
  bool isNominal;
  std::set<Goal> entered;
  size_t judgements = 0;
};

Derivation Deriver::derive(Goal goal) {
  Derivation derivation{"...", show(goal.first) + " <: " + show(goal.second)};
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
  auto [left, right] = goal;
  TypeId sub = places.type(left), super = places.type(right);
  auto require = [&](TypeId subPart, TypeId superPart) {
    premises.emplace_back(places.inside(goal.first, subPart),
                          places.inside(goal.second, superPart));
  };
  if (const char *axiom = axiomFor(types, subtyping.axioms, sub, super))
    return axiom;
  if (left == right && types.is(sub, TypeKind::Variable))
    return "S-Var";
  if (left == right)
    return types.is(sub, TypeKind::Mu) && !isNominal ? "Amber-Self" : "Refl";

  if (types.is(super, TypeKind::Intersection)) {
    for (TypeId operand : types.operands(super))
      premises.emplace_back(left, places.inside(right, operand));
    return "S-And";
  }
  if (types.is(sub, TypeKind::Intersection))
    return fromOperand(goal, premises);
  if (auto promotion = Bounds(types).promote(sub, super)) {
    PlaceId bound = places.root(promotion->bound);
    premises.push_back(promotion->kind == BoundKind::Upper ? Goal{bound, right}
                                                           : Goal{left, bound});
    return promotion->rule();
  }
  if (types.is(sub, TypeKind::Mu) || types.is(sub, TypeKind::MuIndex))
    return recursive(goal, premises);
  if (isQuantifier(types, sub)) {
    TypeId variable = variableFor(types, super, sub);
    require(types.bound(sub), types.bound(super));
    require(types.instantiate(types.body(sub), variable),
            types.instantiate(types.body(super), variable));
  }
  std::vector<Premise> parts;
  structuralPremises(types, sub, super, parts);
  for (const Premise &part : parts)
    premises.emplace_back(
        places.inside(part.isSwapped ? right : left, part.sub),
        places.inside(part.isSwapped ? left : right, part.super));
  return structuralRuleFor(types, sub);
}

const char *Deriver::fromOperand(Goal goal, Goals &premises) {
  TypeId sub = places.type(goal.first);
  for (uint32_t i :
       subtyping.operands.candidatesFor(sub, places.type(goal.second))) {
    PlaceId operand = places.inside(goal.first, types.operands(sub)[i]);
    if (graph.holds(operand, goal.second)) {
      premises.emplace_back(operand, goal.second);
      return i == 0 ? "S-AndL" : "S-AndR";
    }
  }
  internalError("no operand of an intersection fits its supertype");
}

/// A label asks for its pair of binders, unless that pair has been shown or is
/// being shown.
const char *Deriver::recursive(Goal goal, Goals &premises) {
  auto [left, right] = goal;
  if (types.is(places.type(left), TypeKind::Mu)) {
    entered.insert(goal);
    premises.emplace_back(places.inside(left, types.body(places.type(left))),
                          places.inside(right, types.body(places.type(right))));
    if (!isNominal)
      return "Amber-Rec";
    return subtyping.axioms == Axioms::TopLike ? "S-MergeRec" : "S-FNominal";
  }
  Goal binders{places.binderOf(left), places.binderOf(right)};
  if (!isNominal || entered.contains(binders))
    return isNominal ? "S-Var" : "Amber-Var";
  premises.push_back(binders);
  return "S-FLabel";
}

} // namespace

Derivation defaultDerivation(Subtyping &subtyping, TypeId sub, TypeId super) {
  return Deriver(subtyping, subtyping.needsGraph(sub, super))
      .deriveRoots(sub, super);
}

} // namespace subsume::iso
