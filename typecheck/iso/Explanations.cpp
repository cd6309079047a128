#include "typecheck/iso/Explanations.h"

#include "ir/core/TypePrinter.h"
#include "source/Diagnostic.h"
#include "typecheck/iso/Bounds.h"

#include <fmt/core.h>

namespace subsume::iso {
namespace {

/// A label or tag of `owner` that `other` lacks.
std::optional<std::string> extraMember(const TypeStore &types, TypeId owner,
                                       TypeId other, const char *ordinal) {
  for (TypeId member : types.operands(owner))
    if (!types.findMember(other, types.label(member)))
      return fmt::format("only the {} has the {} {}", ordinal,
                         types.is(other, TypeKind::Record) ? "field" : "tag",
                         backquoted(types.label(member).text()));
  return std::nullopt;
}

/// Moves both types to a pair of parts that differ. Gives false if it is their
/// heads that do.
bool enterDifference(const TypeStore &types, OpenType &left, OpenType &right,
                     Mismatch &difference) {
  TypeId a = left.type, b = right.type;
  TypeKind kind = types.kind(a);
  if (kind != types.kind(b))
    return false;
  auto enter = [&](Step step, TypeId leftPart, TypeId rightPart) {
    difference.path.push_back(step);
    left.type = leftPart;
    right.type = rightPart;
    return true;
  };
  if (kind == TypeKind::Mu) {
    left.enclosingMus.push_back(a);
    right.enclosingMus.push_back(b);
    left.type = types.body(a);
    right.type = types.body(b);
    return true;
  }
  if (kind == TypeKind::Record || kind == TypeKind::Variant) {
    auto extra = extraMember(types, a, b, "first");
    if (!extra)
      extra = extraMember(types, b, a, "second");
    if (extra) {
      difference.clash = *extra;
      return false;
    }
  }
  std::vector<Premise> premises;
  if (structuralPremises(types, a, b, premises))
    for (const Premise &each : premises)
      if (each.sub != each.super)
        return each.isSwapped ? enter(each.step, each.super, each.sub)
                              : enter(each.step, each.sub, each.super);
  return false;
}

} // namespace

void explainClash(const TypeStore &types, const OpenType &sub,
                  const OpenType &super, Mismatch &mismatch) {
  mismatch.clash = describeClash(types, sub, super);
  auto isAny = [&](TypeKind kind) {
    return types.is(sub.type, kind) || types.is(super.type, kind);
  };
  bool isSameKind = types.kind(sub.type) == types.kind(super.type);
  auto hasBound = [&](TypeId type, BoundKind kind) {
    return types.is(type, TypeKind::Variable) &&
           types.variableOf(type).boundKind == kind &&
           types.variableOf(type).bound != topType;
  };

  if (sub.type == intType && super.type == realType)
    mismatch.notes.emplace_back("the two are kept apart here, so that they can "
                                "be merged; `toReal` converts an `Int`");
  else if (isAny(TypeKind::MuIndex))
    mismatch.notes.emplace_back(
        isSameKind ? "these are the variables of two different `mu`s: each "
                     "matches only the one at its own depth"
                   : "the variable of a `mu` matches only a variable: it is "
                     "not replaced by the type that it stands for");
  else if (hasBound(super.type, BoundKind::Upper))
    mismatch.notes.push_back(
        fmt::format("{} has only an upper bound, so it may stand for a smaller "
                    "type than this",
                    quoted(types, super)));
  else if (hasBound(sub.type, BoundKind::Lower))
    mismatch.notes.push_back(
        fmt::format("{} has only a lower bound, so it may stand for a larger "
                    "type than this",
                    quoted(types, sub)));
  else if (isAny(TypeKind::Mu) && !isAny(TypeKind::Variable))
    mismatch.notes.emplace_back("a `mu` type matches only another `mu` type, "
                                "and never its own unfolding");
}

void explainNegative(const TypeStore &types, const OpenType &sub,
                     const OpenType &super, std::string_view mustBe,
                     Mismatch &mismatch) {
  mismatch.clash =
      fmt::format("{} occurs negatively on both sides",
                  backquoted(variableName(types, sub.type).text()));
  mismatch.notes.push_back(fmt::format("that forces {} and {} to be {}",
                                       quoted(types, sub), quoted(types, super),
                                       mustBe));
}

std::optional<Mismatch> firstDifference(const TypeStore &types, OpenType left,
                                        OpenType right) {
  if (left.type == right.type)
    return std::nullopt;
  Mismatch difference;
  while (enterDifference(types, left, right, difference))
    ;
  if (difference.clash.empty())
    difference.clash = fmt::format("the first has {} and the second {}",
                                   quoted(types, left), quoted(types, right));
  return difference;
}

} // namespace subsume::iso
