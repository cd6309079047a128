// What the queue algorithm shows of a question that it has decided: where the
// two types part, and the derivation in the notation of Pierce 4.2.8.4.

#include "ir/core/TypePrinter.h"
#include "typecheck/fmeet/Bounds.h"
#include "typecheck/fmeet/QueueSubtyping.h"

#include <fmt/core.h>

namespace subsume::pierce {
namespace {

std::optional<TypeId> firstFailingOperand(QueueSubtyping &subtyping, TypeId sub,
                                          TypeId super, Fuel &fuel) {
  for (TypeId operand : subtyping.types.operands(super))
    if (!subtyping.holds(sub, operand, fuel))
      return fuel.isExhausted() ? std::nullopt : std::optional(operand);
  return std::nullopt;
}

class QueueProof {
public:
  QueueProof(QueueSubtyping &subtyping, TypeId sub, TypeId super,
             ProofBudget &budget)
      : subtyping(subtyping), types(subtyping.types),
        search(subtyping, sub, levelOf(types, sub, super)), budget(budget),
        fuel(subtyping.stepsForEvidence()) {}

  static Derivation of(QueueSubtyping &subtyping, TypeId sub, TypeId super,
                       ProofBudget &budget, size_t height) {
    QueueProof proof(subtyping, sub, super, budget);
    if (sub != super && !subtyping.isWide(sub, super))
      return proof.right(super, height);
    return {sub == super ? "SUB-REFL" : "...", proof.judgment(sub, 0, super),
            subtyping.holds(sub, super, proof.fuel)};
  }

private:
  Derivation right(TypeId super, size_t height) {
    checkStackDepth();
    if (types.is(super, TypeKind::Arrow) || types.is(super, TypeKind::Forall)) {
      search.push(super);
      Derivation tree = right(types.body(super), height);
      search.pop();
      return tree;
    }
    if (super != topType && !types.is(super, TypeKind::Intersection)) {
      search.aimAt(super);
      return left(search.sub, 0, height);
    }
    Derivation tree{"...", judgment(search.sub, 0, super),
                    search.right(super, fuel)};
    if (!budget.admits(height))
      return tree;
    tree.rule = "ASUBR-INTER";
    for (TypeId operand : types.operands(super)) {
      if (search.right(operand, fuel) != tree.holds)
        continue;
      tree.premises.push_back(right(operand, height + 1));
      if (!tree.holds || tree.premises.back().rule == "...")
        break;
    }
    return tree;
  }

  Derivation left(TypeId type, size_t position, size_t height) {
    Derivation tree{"...", judgment(type, position, search.goal),
                    search.left(type, position, fuel)};
    if (!budget.admits(height))
      return tree;
    TypeId closed = search.close(type, position);
    tree.rule.clear();
    if (closed == search.goal && position == search.queue().size()) {
      tree.rule = "ASUBL-REFL";
    } else if (isVariable(types, closed)) {
      tree.rule = "ASUBL-TVAR";
      tree.premises.push_back(
          left(boundOf(types, closed), position, height + 1));
    } else if (types.is(type, TypeKind::Intersection)) {
      tree.rule = "ASUBL-INTER";
      addOperands(tree, type, position, height + 1);
    } else if (search.meetsQueue(type, position)) {
      tree.rule = types.is(type, TypeKind::Arrow) ? "ASUBL-ARROW" : "ASUBL-ALL";
      addConsumption(tree, type, position, height + 1);
    }
    return tree;
  }

  void addOperands(Derivation &tree, TypeId type, size_t position,
                   size_t height) {
    TypeList operands = types.operands(type);
    if (std::optional<uint32_t> chosen = search.choose(type, position, fuel))
      operands = operands.subspan(*chosen, 1);
    for (TypeId operand : operands) {
      tree.premises.push_back(left(operand, position, height));
      if (tree.premises.back().rule == "...")
        break;
    }
  }

  void addConsumption(Derivation &tree, TypeId type, size_t position,
                      size_t height) {
    tree.premises.push_back(left(types.body(type), position + 1, height));
    if (!tree.premises.back().holds)
      return;
    TypeId given = search.queue()[position].argument;
    if (types.is(type, TypeKind::Forall))
      given = boundOf(types, given);
    TypeId taken = search.close(types.operands(type)[0], position);
    Derivation domain = of(subtyping, given, taken, budget, height);
    // Only the kernel rule can fail with this premise: it needs the converse.
    if (domain.holds && !tree.holds)
      domain = of(subtyping, taken, given, budget, height);
    tree.premises.insert(tree.premises.begin(), std::move(domain));
  }

  /// `S <: [A, X <: B] => T`, or just `S <: T` when the queue is used up.
  std::string judgment(TypeId sub, size_t position, TypeId super) {
    constexpr size_t longestQueue = 120;
    std::string queue;
    for (const QueueSearch::Entry &entry : search.queue().subspan(position)) {
      queue += queue.empty() ? "[" : ", ";
      if (queue.size() > longestQueue) {
        queue += "...";
        break;
      }
      queue += show(entry.argument);
      if (entry.former == TypeKind::Forall)
        queue += " <: " + show(boundOf(types, entry.argument));
    }
    return fmt::format("{} <: {}{}{}", show(search.close(sub, position)), queue,
                       queue.empty() ? "" : "] => ",
                       show(search.close(super, search.queue().size())));
  }

  std::string show(TypeId type) const {
    return showType(types, type, {.width = 60});
  }

  QueueSubtyping &subtyping;
  TypeStore &types;
  QueueSearch search;
  ProofBudget &budget;
  Fuel fuel;
};

} // namespace

Derivation QueueSubtyping::explain(TypeId sub, TypeId super) {
  ProofBudget budget;
  return QueueProof::of(*this, sub, super, budget, 0);
}

TypeId QueueSubtyping::firstUnreached(TypeId sub, TypeId super) {
  Fuel fuel(stepsForEvidence());
  std::vector<Fit> prefix;
  while (pathsOf(super) > 1 && !fuel.isExhausted()) {
    if (types.is(super, TypeKind::Intersection)) {
      std::optional<TypeId> failed =
          firstFailingOperand(*this, sub, super, fuel);
      if (!failed)
        break;
      super = *failed;
      continue;
    }
    uint32_t level = levelOf(types, sub, super);
    if (!prefix.empty())
      level = std::max(
          level, levelOf(types, prefix.back().former, prefix.back().argument));
    prefix.push_back(openedAbove(types, super, level));
    sub = resultOf(types, fitsFor(sub, prefix.back(), fuel));
    super = prefix.back().result;
  }
  for (; !prefix.empty(); prefix.pop_back()) {
    const Fit &last = prefix.back();
    super = types.is(last.former, TypeKind::Arrow)
                ? types.arrow(last.argument, super)
                : quantify(types, TypeKind::Forall, last.argument, super);
  }
  return super;
}

Mismatch
QueueSubtyping::mismatch(TypeId sub, TypeId super,
                         const std::function<std::string(TypeId)> &show) {
  Mismatch found;
  Fuel fuel(stepsForEvidence());
  // Opening a quantifier may copy its body, so a long run of them is quadratic.
  size_t mostTypes = 2 * types.size() + 1'000'000;
  while (!types.operands(super).empty() && types.size() < mostTypes) {
    if (types.is(super, TypeKind::Intersection)) {
      std::optional<TypeId> failed =
          firstFailingOperand(*this, sub, super, fuel);
      if (!failed)
        break;
      super = *failed;
      continue;
    }
    bool isArrow = types.is(super, TypeKind::Arrow);
    Fit goal = openedAbove(types, super, levelOf(types, sub, super));
    Symbol name = isArrow ? Symbol() : types.variableOf(goal.argument).name;
    std::vector<Fit> fits = fitsFor(sub, goal, fuel);
    if (fuel.isExhausted())
      break;
    if (!fits.empty()) {
      found.path.push_back(
          {isArrow ? Step::Kind::Result : Step::Kind::Body, name});
      sub = resultOf(types, fits);
      super = goal.result;
      continue;
    }
    // With one candidate, the fault lies in its domain.
    std::vector<TypeId> basis = basisOf(types, sub, types.kind(super));
    if (basis.size() != 1 || isTop(basis[0]))
      break;
    found.path.push_back(
        {isArrow ? Step::Kind::Param : Step::Kind::Bound, name});
    sub = types.operands(super)[0];
    super = types.operands(basis[0])[0];
  }
  std::string below = show(sub), above = show(super);
  found.clash = below == above
                    ? describeClash(types, {sub}, {super})
                    : fmt::format("{} is not a subtype of {}", below, above);
  return found;
}

} // namespace subsume::pierce
