// A coercion is taken as a list of steps: `;` is flattened, names are replaced
// by their bodies, and neighbouring arrows or tuples are fused. It is optimal
// if the steps are those of algorithm O for its signature, and the children of
// a fused step are optimal in turn.

#include "typecheck/equi/Optimality.h"

#include "typecheck/shared/Derivations.h"

#include <fmt/core.h>
#include <set>
#include <unordered_set>

namespace subsume::equi {
namespace {

/// Coercions that run one after the other.
using Chain = std::vector<CoercionId>;

struct FusedStep {
  CoercionKind kind;
  Chain members;
};

bool fuses(CoercionKind kind) {
  return kind == CoercionKind::Arrow || kind == CoercionKind::Tuple;
}

/// Nothing if a part runs twice. The stretch between the two runs then goes
/// from a type to itself, which is waste, and listing it could take 2^n steps.
std::optional<std::vector<FusedStep>> stepsOf(const CoercionStore &coercions,
                                              const Chain &chain) {
  std::vector<FusedStep> steps;
  std::unordered_set<CoercionId> met;
  Chain pending(chain.rbegin(), chain.rend());
  while (!pending.empty()) {
    CoercionId next = pending.back();
    pending.pop_back();
    if (!met.insert(next).second)
      return std::nullopt;
    const Coercion &node = coercions[next];
    if (node.kind == CoercionKind::Sequence || node.kind == CoercionKind::Alias)
      pending.insert(pending.end(), node.parts.rbegin(), node.parts.rend());
    else if (fuses(node.kind) && !steps.empty() &&
             steps.back().kind == node.kind)
      steps.back().members.push_back(next);
    else
      steps.push_back({node.kind, {next}});
  }
  return steps;
}

std::string_view nameOf(CoercionKind kind) {
  switch (kind) {
  case CoercionKind::Identity:
    return "id";
  case CoercionKind::ToTop:
    return "top";
  case CoercionKind::FromBot:
    return "bot";
  case CoercionKind::IntToReal:
    return "real";
  case CoercionKind::Fold:
    return "fold";
  case CoercionKind::Unfold:
    return "unfold";
  case CoercionKind::Arrow:
    return "(_ -> _)";
  case CoercionKind::Tuple:
    return "(_ * _)";
  case CoercionKind::Record:
    return "record";
  default:
    return "variant";
  }
}

/// Exact for the three steps that algorithm O may have, and short for more.
std::string outline(const std::vector<FusedStep> &steps) {
  constexpr size_t maxShown = 8;
  std::string text;
  for (size_t i = 0; i < std::min(steps.size(), maxShown); ++i)
    text += fmt::format("{}{}", i > 0 ? "; " : "", nameOf(steps[i].kind));
  return steps.size() > maxShown ? text + "; ..." : text;
}

/// (c1 -> d1); (c2 -> d2) is (c2; c1) -> (d1; d2).
std::vector<Chain> childrenOf(const CoercionStore &coercions,
                              const FusedStep &step) {
  std::vector<Chain> children(coercions[step.members[0]].parts.size());
  for (CoercionId member : step.members)
    for (size_t i = 0; i < children.size(); ++i)
      children[i].push_back(coercions[member].parts[i]);
  if (step.kind == CoercionKind::Arrow)
    std::reverse(children[0].begin(), children[0].end());
  return children;
}

} // namespace

std::optional<std::string> findWaste(const TypeStore &types,
                                     const CoercionStore &coercions,
                                     Deriver &optimal, CoercionId coercion) {
  std::set<Chain> met{{coercion}};
  std::deque<Chain> pending{{coercion}};
  for (; !pending.empty(); pending.pop_front()) {
    const Chain &chain = pending.front();
    TypeId source = coercions[chain.front()].source;
    TypeId target = coercions[chain.back()].target;
    std::optional<std::vector<FusedStep>> steps = stepsOf(coercions, chain);
    if (!steps)
      return fmt::format("for `{}` it runs one part twice",
                         showSubtyping(types, source, target));
    std::string actual = outline(*steps);
    std::string least =
        outline(*stepsOf(coercions, {optimal.derive(source, target)}));
    // SN2 and SN3 of Fig. 9.4: both `bot` and `top` prove Bot <: Top.
    if (actual != least && !(least == "bot" && actual == "top"))
      return fmt::format("for `{}` it runs `{}`, where `{}` would do",
                         showSubtyping(types, source, target), actual, least);
    for (const FusedStep &step : *steps)
      for (Chain &child : childrenOf(coercions, step))
        if (met.insert(child).second)
          pending.push_back(std::move(child));
  }
  return std::nullopt;
}

} // namespace subsume::equi
