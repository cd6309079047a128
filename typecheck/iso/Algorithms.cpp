#include "typecheck/iso/Algorithms.h"

#include "typecheck/iso/Formulations.h"
#include "typecheck/iso/QuickSub.h"

#include <array>

namespace subsume::iso {
namespace {

template <typename Rules>
constexpr Algorithm formulation(std::string_view name, bool takesEveryType) {
  return {
      name,
      takesEveryType,
      takesEveryType,
      true,
      [](Subtyping &subtyping, TypeId sub, TypeId super, Fuel fuel) {
        return Rules(subtyping.types, subtyping.axioms, fuel).below(sub, super);
      },
      [](Subtyping &subtyping, TypeId sub, TypeId super, Fuel fuel) {
        return Rules(subtyping.types, subtyping.axioms, fuel)
            .derive(sub, super);
      }};
}

constexpr std::array table{
    Algorithm{.name = "quick",
              .takesBounds = true,
              .decide = [](Subtyping &subtyping, TypeId sub, TypeId super,
                           Fuel) { return subtyping.holds(sub, super); }},
    Algorithm{
        .name = "graph",
        .takesIntersections = true,
        .decide = [](Subtyping &subtyping, TypeId sub, TypeId super,
                     Fuel) { return subtyping.graph().holds(sub, super); }},
    formulation<FiniteUnfoldings>("finite", true),
    formulation<DoubleUnfoldings>("double", true),
    formulation<NominalUnfoldings>("nominal", true),
    formulation<WeaklyPositive>("positive", false),
    formulation<AmberRules>("amber", true),
    Algorithm{.name = "quicksub",
              .takesFuel = true,
              .decide = [](Subtyping &subtyping, TypeId sub, TypeId super,
                           Fuel fuel) {
                return QuickSub(subtyping.types, fuel).below(sub, super);
              }}};

/// Whether a quantifier, or a variable with a bound, occurs in any of
/// `pending`.
bool hasBounds(const TypeStore &types, std::vector<TypeId> pending) {
  std::unordered_set<TypeId> seen;
  while (!pending.empty()) {
    TypeId type = pending.back();
    pending.pop_back();
    TypeNode node = types[type];
    if (node.hasQuantifier || (node.kind == TypeKind::Variable &&
                               types.variableOf(type).bound != topType))
      return true;
    if (node.level > 0 && seen.insert(type).second)
      pending.insert(pending.end(), node.operands.begin(), node.operands.end());
  }
  return false;
}

} // namespace

std::optional<std::string_view> Algorithm::obstacle(const Subtyping &subtyping,
                                                    TypeId sub,
                                                    TypeId super) const {
  if (!takesIntersections && subtyping.needsGraph(sub, super))
    return subtyping.axioms == Axioms::TopLike ? "top-like types and `&`"
                                               : "intersections";
  if (!takesBounds && hasBounds(subtyping.types, {sub, super}))
    return "quantifiers and bounds";
  return std::nullopt;
}

std::span<const Algorithm> algorithms() { return table; }

} // namespace subsume::iso
