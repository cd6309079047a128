#include "ir/lower/Demands.h"

#include "support/DeepStack.h"

namespace subsume::lowering {

using namespace core;

std::optional<VariableId> Demands::firstForced(const Term &term) {
  checkStackDepth();
  switch (term.kind) {
  case TermKind::Reference:
    return term.as<Reference>().variable;
  case TermKind::If:
    return firstForced(*term.as<If>().condition);
  case TermKind::Operation:
    for (const Term *operand : term.as<Operation>().operands)
      if (operand->kind != TermKind::Literal)
        return firstForced(*operand);
    return std::nullopt;
  case TermKind::Let: {
    const auto &let = term.as<Let>();
    if (auto known = ofLets.find(&let); known != ofLets.end())
      return known->second;
    std::optional<VariableId> first = firstForced(*let.body);
    if (let.isStrict || first == let.binding.variable)
      first = firstForced(*let.binding.value);
    return ofLets[&let] = first;
  }
  default:
    return std::nullopt;
  }
}

} // namespace subsume::lowering
