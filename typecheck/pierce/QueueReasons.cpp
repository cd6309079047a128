// What the queue algorithm shows of a question that it has decided: where the
// two types part, and the derivation in the notation of Pierce 4.2.8.4.

#include "ir/core/TypePrinter.h"
#include "typecheck/pierce/Bounds.h"
#include "typecheck/pierce/QueueSubtyping.h"

#include <fmt/core.h>

namespace subsume::pierce {
namespace {

std::optional<TypeId> failingOperand(QueueSubtyping &subtyping, TypeId sub,
                                     TypeId super) {
  TypeList operands = subtyping.types.operands(super);
  std::optional<size_t> position =
      subtyping.findAgain(false, operands.size(), [&](size_t i, Fuel &fuel) {
        return subtyping.holds(sub, operands[i], fuel);
      });
  return position ? std::optional(operands[*position]) : std::nullopt;
}

/// Each part is told its verdict, since a premise that the verdict does not
/// rest on may have none.
class QueueProof {
public:
  QueueProof(QueueSubtyping &subtyping, TypeId sub, TypeId super,
             ProofBudget &budget)
      : subtyping(subtyping), types(subtyping.types),
        search(subtyping, sub, levelOf(types, sub, super)), budget(budget) {}

  static Derivation of(QueueSubtyping &subtyping, TypeId sub, TypeId super,
                       bool holds, ProofBudget &budget, size_t height) {
    QueueProof proof(subtyping, sub, super, budget);
    if (sub != super && !subtyping.isWide(sub, super))
      return proof.right(super, holds, height);
    return {sub == super ? "SUB-REFL" : "...", proof.judgment(sub, 0, super),
            holds};
  }

private:
  Derivation right(TypeId super, bool holds, size_t height) {
    checkStackDepth();
    if (types.is(super, TypeKind::Arrow) || types.is(super, TypeKind::Forall)) {
      search.push(super);
      Derivation tree = right(types.body(super), holds, height);
      search.pop();
      return tree;
    }
    if (super != topType && !types.is(super, TypeKind::Intersection)) {
      search.aimAt(super);
      return left(search.sub, 0, holds, height);
    }
    Derivation tree{"...", judgment(search.sub, 0, super), holds};
    if (!budget.admits(height))
      return tree;
    tree.rule = "ASUBR-INTER";
    TypeList operands = types.operands(super);
    auto ask = [&](size_t i, Fuel &fuel) {
      return search.right(operands[i], fuel);
    };
    if (!holds)
      operands =
          only(operands, subtyping.findAgain(false, operands.size(), ask));
    for (TypeId operand : operands) {
      tree.premises.push_back(right(operand, holds, height + 1));
      if (tree.premises.back().rule == "...")
        break;
    }
    return tree;
  }

  Derivation left(TypeId type, size_t position, bool holds, size_t height) {
    Derivation tree{"...", judgment(type, position, search.goal), holds};
    if (!budget.admits(height))
      return tree;
    TypeId closed = search.close(type, position);
    tree.rule.clear();
    if (closed == search.goal && position == search.queue().size()) {
      tree.rule = "ASUBL-REFL";
    } else if (isVariable(types, closed)) {
      tree.rule = "ASUBL-TVAR";
      tree.premises.push_back(
          left(boundOf(types, closed), position, holds, height + 1));
    } else if (types.is(type, TypeKind::Intersection)) {
      tree.rule = "ASUBL-INTER";
      addOperands(tree, type, position, height + 1);
    } else if (search.meetsQueue(type, position)) {
      tree.rule = types.is(type, TypeKind::Arrow) ? "ASUBL-ARROW" : "ASUBL-ALL";
      addConsumption(tree, type, position, height + 1);
    }
    return tree;
  }

  static TypeList only(TypeList operands, std::optional<size_t> position) {
    return position ? operands.subspan(*position, 1) : TypeList();
  }

  void addOperands(Derivation &tree, TypeId type, size_t position,
                   size_t height) {
    TypeList operands = types.operands(type);
    if (tree.holds)
      operands = only(operands, search.chooseAgain(type, position));
    for (TypeId operand : operands) {
      tree.premises.push_back(left(operand, position, tree.holds, height));
      if (tree.premises.back().rule == "...")
        break;
    }
  }

  void addConsumption(Derivation &tree, TypeId type, size_t position,
                      size_t height) {
    TypeId body = types.body(type);
    Answer ofBody =
        tree.holds ? Answer::Yes
                   : askWithin(subtyping.stepsForEvidence(), [&](Fuel &fuel) {
                       return search.left(body, position + 1, fuel);
                     });
    if (ofBody != Answer::Unknown)
      tree.premises.push_back(
          left(body, position + 1, ofBody == Answer::Yes, height));
    if (ofBody == Answer::No)
      return;
    TypeId given = search.queue()[position].argument;
    if (types.is(type, TypeKind::Forall))
      given = boundOf(types, given);
    TypeId taken = search.close(types.operands(type)[0], position);
    // Under the kernel rule, it may be the converse that fails.
    if (!tree.holds && subtyping.decideAgain(given, taken) != Answer::No)
      std::swap(given, taken);
    tree.premises.insert(tree.premises.begin(), of(subtyping, given, taken,
                                                   tree.holds, budget, height));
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
};

} // namespace

Derivation QueueSubtyping::explain(TypeId sub, TypeId super) {
  ProofBudget budget;
  return QueueProof::of(*this, sub, super,
                        decideAgain(sub, super) == Answer::Yes, budget, 0);
}

TypeId QueueSubtyping::firstUnreached(TypeId sub, TypeId super) {
  std::vector<Fit> prefix;
  while (pathsOf(super) > 1) {
    if (types.is(super, TypeKind::Intersection)) {
      std::optional<TypeId> failed = failingOperand(*this, sub, super);
      if (!failed)
        break;
      super = *failed;
      continue;
    }
    uint32_t level = levelOf(types, sub, super);
    if (!prefix.empty())
      level = std::max(
          level, levelOf(types, prefix.back().former, prefix.back().argument));
    Fit goal = openedAbove(types, super, level);
    std::optional<std::vector<Fit>> fits = fitsAgain(sub, goal);
    if (!fits)
      break;
    prefix.push_back(goal);
    sub = resultOf(types, *fits);
    super = goal.result;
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
  // Opening a quantifier may copy its body, so a long run of them is quadratic.
  size_t mostTypes = 2 * types.size() + 1'000'000;
  while (!types.operands(super).empty() && types.size() < mostTypes) {
    if (types.is(super, TypeKind::Intersection)) {
      std::optional<TypeId> failed = failingOperand(*this, sub, super);
      if (!failed)
        break;
      super = *failed;
      continue;
    }
    bool isArrow = types.is(super, TypeKind::Arrow);
    Fit goal = openedAbove(types, super, levelOf(types, sub, super));
    Symbol name = isArrow ? Symbol() : types.variableOf(goal.argument).name;
    std::optional<std::vector<Fit>> fits = fitsAgain(sub, goal);
    if (!fits)
      break;
    if (!fits->empty()) {
      found.path.push_back(
          {isArrow ? Step::Kind::Result : Step::Kind::Body, name});
      sub = resultOf(types, *fits);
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
