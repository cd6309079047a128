#include "typecheck/shared/Derivations.h"

#include "ir/core/TypePrinter.h"

#include <fmt/core.h>
#include <unordered_set>

namespace subsume {
namespace {

constexpr size_t maxRules = 200;
constexpr size_t maxHeight = 40;

class DerivationReader {
public:
  DerivationReader(const TypeStore &types, const CoercionStore &coercions,
                   const RuleNames &ruleName, std::string_view assumption)
      : types(types), coercions(coercions), ruleName(ruleName),
        assumption(assumption) {}

  Derivation read(CoercionId id) {
    const Coercion &node = coercions[id];
    Derivation tree{.conclusion = conclusionOf(node)};
    if (!open.insert(id).second) {
      tree.rule = assumption;
      return tree;
    }
    bool isCut = ++rules > maxRules || open.size() > maxHeight;
    tree.rule = isCut && !node.parts.empty() ? "..." : ruleName(node);
    for (size_t i = 0; i < node.parts.size() && !isCut; ++i) {
      if (rules > maxRules) {
        tree.premises.push_back(
            {"...", fmt::format("{} more", node.parts.size() - i)});
        break;
      }
      tree.premises.push_back(read(node.parts[i]));
    }
    open.erase(id);
    return tree;
  }

private:
  std::string conclusionOf(const Coercion &node) const {
    bool isProposition = types.is(node.source, TypeKind::Each) ||
                         types.is(node.source, TypeKind::Some);
    return isProposition ? showType(types, node.source, {.width = 120})
                         : showSubtyping(types, node.source, node.target);
  }

  const TypeStore &types;
  const CoercionStore &coercions;
  const RuleNames &ruleName;
  std::string_view assumption;
  std::unordered_set<CoercionId> open;
  size_t rules = 0;
};

} // namespace

std::string showSubtyping(const TypeStore &types, TypeId sub, TypeId super) {
  return fmt::format("{} <: {}", showType(types, sub, {.width = 60}),
                     showType(types, super, {.width = 60}));
}

Derivation derivationOf(const TypeStore &types, const CoercionStore &coercions,
                        CoercionId coercion, const RuleNames &ruleName,
                        std::string_view assumption) {
  return DerivationReader(types, coercions, ruleName, assumption)
      .read(coercion);
}

Derivation failingBranch(const TypeStore &types, TypeId sub, TypeId super,
                         const Mismatch &mismatch) {
  auto below = [](Derivation premise, std::string conclusion) {
    Derivation tree{.conclusion = std::move(conclusion), .holds = false};
    tree.premises.push_back(std::move(premise));
    return tree;
  };
  Derivation branch{.conclusion = mismatch.clash, .holds = false};
  size_t shown = std::min(mismatch.path.size(), maxHeight);
  if (shown < mismatch.path.size())
    branch =
        below(std::move(branch),
              fmt::format("{} steps further", mismatch.path.size() - shown));
  while (shown-- > 0)
    branch = below(std::move(branch), mismatch.path[shown].describe());
  return below(std::move(branch), showSubtyping(types, sub, super));
}

ClaimAnswer bothWays(std::string conclusion, ClaimAnswer forward,
                     const std::function<ClaimAnswer()> &backward) {
  if (forward.answer == Answer::No)
    return forward;
  ClaimAnswer second = backward();
  if (second.answer == Answer::No ||
      (second.answer == Answer::Unknown && forward.answer == Answer::Yes)) {
    if (!second.reasons.empty())
      second.reasons[0].insert(0, "from right to left: ");
    return second;
  }
  if (forward.answer == Answer::Unknown)
    return forward;

  ClaimAnswer both{Answer::Yes};
  auto include = [&](ClaimAnswer &direction, const char *heading) {
    if (!direction.reasons.empty())
      direction.reasons[0].insert(0, heading);
    both.reasons.insert(both.reasons.end(), direction.reasons.begin(),
                        direction.reasons.end());
  };
  include(forward, "from left to right: ");
  include(second, "from right to left: ");
  if (forward.derivation && second.derivation)
    both.derivation = {"Both ways",
                       std::move(conclusion),
                       true,
                       {*forward.derivation, *second.derivation}};
  return both;
}

} // namespace subsume
