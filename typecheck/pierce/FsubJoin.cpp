#include "typecheck/pierce/FsubJoin.h"

#include "typecheck/pierce/Bounds.h"

namespace subsume::pierce {

std::optional<TypeId> FsubJoin::join(TypeId left, TypeId right) {
  return searchWithin(subtyping.steps, [&](Fuel &fuel) {
    return combine(Way::Join, left, right, fuel).value_or(topType);
  });
}

FsubJoin::Combined FsubJoin::combine(Way way, TypeId left, TypeId right,
                                     Fuel &fuel) {
  return (way == Way::Join ? joins : meets).recall(left, right, fuel, [&] {
    Combined result =
        fuel.spend() ? firstRow(way, left, right, fuel) : Combined();
    return result || way == Way::Meet ? result : topType;
  });
}

FsubJoin::Combined FsubJoin::firstRow(Way way, TypeId left, TypeId right,
                                      Fuel &fuel) {
  bool joining = way == Way::Join;
  if (std::optional<size_t> lower = subtyping.lowerOf(left, right, fuel))
    return joining == (*lower == 0) ? right : left;
  if (isVariable(types, left))
    return joining ? combine(way, boundOf(types, left), right, fuel)
                   : std::nullopt;
  if (isVariable(types, right))
    return joining ? combine(way, left, boundOf(types, right), fuel)
                   : std::nullopt;
  if (types.kind(left) != types.kind(right))
    return std::nullopt;
  switch (types.kind(left)) {
  case TypeKind::Arrow:
    return arrows(way, left, right, fuel);
  case TypeKind::Tuple:
    return pointwise(way, left, right, fuel);
  case TypeKind::Record:
  case TypeKind::Variant:
    return members(way, left, right, fuel);
  default:
    return quantifiers(way, left, right, fuel);
  }
}

FsubJoin::Combined FsubJoin::arrows(Way way, TypeId left, TypeId right,
                                    Fuel &fuel) {
  Way opposite = way == Way::Join ? Way::Meet : Way::Join;
  return byOperands(left, fuel, [&](size_t i, Fuel &inner) {
    return combine(i == 0 ? opposite : way, types.operands(left)[i],
                   types.operands(right)[i], inner);
  });
}

FsubJoin::Combined
FsubJoin::byOperands(TypeId type, Fuel &fuel,
                     const std::function<Combined(size_t, Fuel &)> &operandAt) {
  std::vector<TypeId> parts(types.operands(type).size());
  bool hasAll = fuel.all(parts.size(), [&](size_t i, Fuel &inner) {
    Combined part = operandAt(i, inner);
    parts[i] = part.value_or(topType);
    return part.has_value();
  });
  return hasAll ? Combined(types.rebuild(type, parts)) : std::nullopt;
}

// Two tuples, or two members with one label.
FsubJoin::Combined FsubJoin::pointwise(Way way, TypeId left, TypeId right,
                                       Fuel &fuel) {
  TypeList lefts = types.operands(left), rights = types.operands(right);
  if (lefts.size() != rights.size())
    return std::nullopt;
  return byOperands(left, fuel, [&](size_t i, Fuel &inner) {
    return combine(way, lefts[i], rights[i], inner);
  });
}

// A meet of records and a join of variants need every label of both sides. The
// other two keep the common labels that can be combined.
FsubJoin::Combined FsubJoin::members(Way way, TypeId left, TypeId right,
                                     Fuel &fuel) {
  bool isRecord = types.is(left, TypeKind::Record);
  bool needsAll = isRecord == (way == Way::Meet);
  TypeList ours = types.operands(left);
  std::vector<Combined> combined(ours.size());
  auto combineAt = [&](size_t i, Fuel &inner) {
    if (auto other = types.findMember(right, types.label(ours[i])))
      combined[i] = pointwise(way, ours[i], *other, inner);
    else if (needsAll)
      combined[i] = ours[i];
    return combined[i] || !needsAll;
  };
  if (!fuel.all(ours.size(), combineAt))
    return std::nullopt;
  std::vector<TypeId> kept;
  for (Combined member : combined)
    if (member)
      kept.push_back(*member);
  for (TypeId member : types.operands(right))
    if (needsAll && !types.findMember(left, types.label(member)))
      kept.push_back(member);
  return isRecord ? types.record(std::move(kept))
                  : types.variant(std::move(kept));
}

FsubJoin::Combined FsubJoin::quantifiers(Way way, TypeId left, TypeId right,
                                         Fuel &fuel) {
  TypeId bound = types.bound(left);
  if (!subtyping.areEquivalent(bound, types.bound(right), fuel))
    return std::nullopt;
  TypeId variable =
      variableFor(types, left, bound, levelOf(types, left, right));
  TypeId leftBody = types.instantiate(types.body(left), variable);
  TypeId rightBody = types.instantiate(types.body(right), variable);
  Combined body = combine(way, leftBody, rightBody, fuel);
  return body ? quantify(types, types.kind(left), variable, *body) : body;
}

} // namespace subsume::pierce
