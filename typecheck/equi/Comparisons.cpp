#include "typecheck/equi/Comparisons.h"

#include "support/DeepStack.h"
#include "typecheck/equi/CanonicalTypes.h"
#include "typecheck/equi/PairSearch.h"

#include <unordered_set>
#include <utility>

namespace subsume::equi {
namespace {

struct OutOfFuel {};

void spend(uint64_t &fuel) {
  checkStackDepth();
  if (fuel == 0)
    throw OutOfFuel();
  --fuel;
}

template <typename Decide> Answer underFuel(Decide decide) {
  try {
    return answerFor(decide());
  } catch (const OutOfFuel &) {
    return Answer::Unknown;
  }
}

class AlgorithmS {
public:
  AlgorithmS(TypeStore &types, uint64_t &fuel) : types(types), fuel(fuel) {}

  bool holds(TypeId sub, TypeId super) {
    spend(fuel);
    if (types.isRecursive(sub)) // Unfold
      return holds(types.unfold(sub), super);
    if (types.isRecursive(super)) // Fold
      return holds(sub, types.unfold(super));
    if (holdsAtOnce(sub, super) ||
        (sub == super && types.operands(sub).empty())) // Ref, on atoms only
      return true;
    if (const bool *isAssumed = assumed.find(sub, super);
        isAssumed && *isAssumed)
      return true; // Hyp
    std::vector<Premise> premises;
    if (!structuralPremises(types, sub, super, premises))
      return false;
    assumed.set(sub, super, true); // Arrow/Fix
    for (const Premise &premise : premises)
      if (!holds(premise.sub, premise.super))
        return false;
    assumed.set(sub, super, false);
    return true;
  }

private:
  TypeStore &types;
  uint64_t &fuel;
  PairTable<bool> assumed;
};

/// The types directly below a constructor.
std::vector<TypeId> childrenOf(const TypeStore &types, TypeId type) {
  std::vector<TypeId> children;
  for (TypeId operand : types.operands(type)) {
    TypeList below = types.is(operand, TypeKind::Member)
                         ? types.operands(operand)
                         : TypeList(&operand, 1);
    children.insert(children.end(), below.begin(), below.end());
  }
  return children;
}

class Approximations {
public:
  Approximations(TypeStore &types, uint64_t &fuel) : types(types), fuel(fuel) {}

  bool holds(TypeId sub, TypeId super) {
    // A path to a clash need not meet an ordered pair of subtrees twice.
    uint64_t enough = 2 * countSubtrees(sub) * countSubtrees(super);
    for (uint32_t depth = 1;; depth *= 2) {
      if (!isBelow(cut(sub, depth), cut(super, depth)))
        return false;
      if (depth > enough)
        return true;
    }
  }

private:
  uint64_t countSubtrees(TypeId root) {
    std::unordered_set<TypeId> seen;
    std::vector<TypeId> pending{root};
    while (!pending.empty()) {
      spend(fuel);
      TypeId type = head(types, pending.back());
      pending.pop_back();
      if (seen.insert(type).second)
        for (TypeId child : childrenOf(types, type))
          pending.push_back(child);
    }
    return seen.size();
  }

  /// The tree down to `depth`, with Bot at the cuts.
  TypeId cut(TypeId type, uint32_t depth) {
    if (depth == 0 && !types.is(type, TypeKind::Member))
      return botType;
    type = head(types, type);
    if (const TypeId *known = cuts.find(type, depth))
      return *known;
    spend(fuel);
    uint32_t below = types.is(type, TypeKind::Member) ? depth : depth - 1;
    std::vector<TypeId> parts;
    for (TypeId operand : types.operands(type))
      parts.push_back(cut(operand, below));
    return *cuts.insert(type, depth, types.rebuild(type, parts)).first;
  }

  /// Subtyping of finite types (Brandt Fig. 3.1).
  bool isBelow(TypeId sub, TypeId super) {
    if (sub == super || holdsAtOnce(sub, super) || proved.find(sub, super))
      return true;
    spend(fuel);
    std::vector<Premise> premises;
    if (!structuralPremises(types, sub, super, premises))
      return false;
    for (const Premise &premise : premises)
      if (!isBelow(premise.sub, premise.super))
        return false;
    proved.set(sub, super, true);
    return true;
  }

  TypeStore &types;
  uint64_t &fuel;
  PairTable<TypeId> cuts;
  PairTable<bool> proved;
};

class UnionFind {
public:
  /// Gives false if the two were united already.
  bool unite(TypeId left, TypeId right) {
    left = find(left);
    right = find(right);
    if (left != right)
      parents[left] = right;
    return left != right;
  }

private:
  TypeId find(TypeId type) {
    TypeId root = type;
    for (auto at = parents.find(root); at != parents.end();
         at = parents.find(root))
      root = at->second;
    while (type != root)
      type = std::exchange(parents[type], root);
    return root;
  }

  std::unordered_map<TypeId, TypeId> parents;
};

} // namespace

Answer decideByAlgorithmS(TypeStore &types, TypeId sub, TypeId super,
                          uint64_t &fuel) {
  return underFuel([&] { return AlgorithmS(types, fuel).holds(sub, super); });
}

Answer decideByApproximation(TypeStore &types, TypeId sub, TypeId super,
                             uint64_t &fuel) {
  return underFuel(
      [&] { return Approximations(types, fuel).holds(sub, super); });
}

bool areEqualTrees(TypeStore &types, TypeId left, TypeId right) {
  UnionFind classes;
  std::vector<std::pair<TypeId, TypeId>> pending{{left, right}};
  while (!pending.empty()) {
    // Fields and tags are nodes too, so their labels are compared as heads.
    TypeNode a = types[left = head(types, pending.back().first)];
    TypeNode b = types[right = head(types, pending.back().second)];
    pending.pop_back();
    if (a.kind != b.kind || a.payload != b.payload ||
        a.operands.size() != b.operands.size())
      return false;
    if (classes.unite(left, right))
      for (size_t i = 0; i < a.operands.size(); ++i)
        pending.emplace_back(a.operands[i], b.operands[i]);
  }
  return true;
}

} // namespace subsume::equi
