#include "typecheck/fmeet/FsubJoin.h"

#include "typecheck/fmeet/Bounds.h"

namespace subsume::pierce {

std::optional<TypeId> FsubJoin::join(TypeId left, TypeId right) {
  Combined joined;
  Answer answer = askWithin(subtyping.steps, [&](Fuel &fuel) {
    joined = combine(Way::Join, left, right, fuel);
    return true;
  });
  return answer == Answer::Yes ? joined : std::nullopt;
}

FsubJoin::Combined FsubJoin::combine(Way way, TypeId left, TypeId right,
                                     Fuel &fuel) {
  PairTable<Combined> &memo = way == Way::Join ? joins : meets;
  if (const Combined *known = memo.find(left, right))
    return *known;
  Combined result =
      fuel.spend() ? firstRow(way, left, right, fuel) : Combined();
  if (!result && way == Way::Join)
    result = topType;
  if (!fuel.isExhausted())
    memo.insert(left, right, result);
  return result;
}

FsubJoin::Combined FsubJoin::firstRow(Way way, TypeId left, TypeId right,
                                      Fuel &fuel) {
  bool joining = way == Way::Join;
  if (subtyping.holds(left, right, fuel))
    return joining ? right : left;
  if (subtyping.holds(right, left, fuel))
    return joining ? left : right;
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
  Combined param = combine(way == Way::Join ? Way::Meet : Way::Join,
                           types.param(left), types.param(right), fuel);
  if (!param)
    return std::nullopt;
  Combined result = combine(way, types.result(left), types.result(right), fuel);
  return result ? types.arrow(*param, *result) : result;
}

// Two tuples, or two members with one label.
FsubJoin::Combined FsubJoin::pointwise(Way way, TypeId left, TypeId right,
                                       Fuel &fuel) {
  TypeList lefts = types.operands(left), rights = types.operands(right);
  if (lefts.size() != rights.size())
    return std::nullopt;
  std::vector<TypeId> parts;
  for (size_t i = 0; i < lefts.size(); ++i) {
    Combined part = combine(way, lefts[i], rights[i], fuel);
    if (!part)
      return std::nullopt;
    parts.push_back(*part);
  }
  return types.rebuild(left, parts);
}

// A meet of records and a join of variants need every label of both sides. The
// other two keep the common labels that can be combined.
FsubJoin::Combined FsubJoin::members(Way way, TypeId left, TypeId right,
                                     Fuel &fuel) {
  bool isRecord = types.is(left, TypeKind::Record);
  bool needsAll = isRecord == (way == Way::Meet);
  std::vector<TypeId> kept;
  for (TypeId member : types.operands(left)) {
    std::optional<TypeId> other = types.findMember(right, types.label(member));
    Combined both = other ? pointwise(way, member, *other, fuel) : member;
    if (both && (other || needsAll))
      kept.push_back(*both);
    else if (needsAll)
      return std::nullopt;
  }
  for (TypeId member : types.operands(right))
    if (needsAll && !types.findMember(left, types.label(member)))
      kept.push_back(member);
  return isRecord ? types.record(std::move(kept))
                  : types.variant(std::move(kept));
}

FsubJoin::Combined FsubJoin::quantifiers(Way way, TypeId left, TypeId right,
                                         Fuel &fuel) {
  TypeId bound = types.bound(left);
  if (!subtyping.holds(bound, types.bound(right), fuel) ||
      !subtyping.holds(types.bound(right), bound, fuel))
    return std::nullopt;
  TypeId variable =
      variableFor(types, left, bound, levelOf(types, left, right));
  TypeId leftBody = types.instantiate(types.body(left), variable);
  TypeId rightBody = types.instantiate(types.body(right), variable);
  Combined body = combine(way, leftBody, rightBody, fuel);
  return body ? quantify(types, types.kind(left), variable, *body) : body;
}

} // namespace subsume::pierce
