// The product of the two trees. A question that is met again while it is being
// answered stands for its own result, which then becomes a recursive name.

#include "typecheck/equi/Bounds.h"

#include "support/DeepStack.h"
#include "typecheck/equi/CanonicalTypes.h"

namespace subsume::equi {
namespace {

enum class Bound : uint8_t { Join, Meet };

Bound dual(Bound bound) {
  return bound == Bound::Join ? Bound::Meet : Bound::Join;
}

class BoundFinder {
public:
  BoundFinder(TypeStore &types, PairSearch &subtyping)
      : types(types), subtyping(subtyping) {}

  TypeId find(Bound bound, TypeId left, TypeId right) {
    std::optional<TypeId> one = comparable(bound, left, right);
    return one ? *one : combine(bound, left, right);
  }

private:
  std::optional<TypeId> comparable(Bound bound, TypeId left, TypeId right) {
    if (subtyping.holds(right, left))
      return bound == Bound::Join ? left : right;
    if (subtyping.holds(left, right))
      return bound == Bound::Join ? right : left;
    return std::nullopt;
  }

  TypeId combine(Bound bound, TypeId left, TypeId right) {
    checkStackDepth();
    if (left == right)
      return left;
    TypeId a = head(types, left), b = head(types, right);
    if (types.kind(a) != types.kind(b) || types.is(a, TypeKind::Variable) ||
        a == b)
      return comparable(bound, left, right).value_or(extreme(bound));

    auto &results = memo[static_cast<size_t>(bound)];
    auto [known, isNew] = results.insert(a, b, std::nullopt);
    if (!isNew) {
      if (!*known)
        *known = types.named(types.declare(RecursiveName{}), {});
      return **known;
    }
    TypeId result = combineHeads(bound, a, b);
    std::optional<TypeId> &entry = *results.find(a, b);
    if (entry)
      types[static_cast<RecursiveNameId>(types.payload(*entry))].body = result;
    else
      entry = result;
    return *entry;
  }

  static TypeId extreme(Bound bound) {
    return bound == Bound::Join ? topType : botType;
  }

  TypeId combineHeads(Bound bound, TypeId a, TypeId b) {
    switch (types.kind(a)) {
    case TypeKind::Arrow: {
      TypeId param = combine(dual(bound), types.param(a), types.param(b));
      return types.arrow(param,
                         combine(bound, types.result(a), types.result(b)));
    }
    case TypeKind::Tuple:
      return haveOneArity(a, b) ? combineOperands(bound, a, b) : extreme(bound);
    case TypeKind::Record:
      return types.record(combineMembers(bound, a, b, bound == Bound::Meet));
    default:
      if (bound == Bound::Join && hasTagOfTwoArities(a, b))
        return topType;
      return types.variant(combineMembers(bound, a, b, bound == Bound::Join));
    }
  }

  bool haveOneArity(TypeId a, TypeId b) const {
    return types.operands(a).size() == types.operands(b).size();
  }

  bool hasTagOfTwoArities(TypeId a, TypeId b) const {
    TypeList tags = types.operands(a);
    return std::any_of(tags.begin(), tags.end(), [&](TypeId tag) {
      std::optional<TypeId> other = types.findMember(b, types.label(tag));
      return other && !haveOneArity(tag, *other);
    });
  }

  TypeId combineOperands(Bound bound, TypeId a, TypeId b) {
    std::vector<TypeId> parts;
    for (size_t i = 0; i < types.operands(a).size(); ++i)
      parts.push_back(
          combine(bound, types.operands(a)[i], types.operands(b)[i]));
    return types.rebuild(a, parts);
  }

  std::vector<TypeId> combineMembers(Bound bound, TypeId a, TypeId b,
                                     bool keepsUnshared) {
    std::vector<TypeId> members;
    for (TypeId member : types.operands(a)) {
      std::optional<TypeId> other = types.findMember(b, types.label(member));
      if (other && haveOneArity(member, *other))
        members.push_back(combineOperands(bound, member, *other));
      else if (!other && keepsUnshared)
        members.push_back(member);
    }
    for (TypeId member : types.operands(b))
      if (keepsUnshared && !types.findMember(a, types.label(member)))
        members.push_back(member);
    return members;
  }

  TypeStore &types;
  PairSearch &subtyping;
  /// For each Bound. An entry is empty while it is in progress and unused.
  PairTable<std::optional<TypeId>> memo[2];
};

} // namespace

TypeId join(TypeStore &types, PairSearch &subtyping, TypeId left,
            TypeId right) {
  return BoundFinder(types, subtyping).find(Bound::Join, left, right);
}

} // namespace subsume::equi
