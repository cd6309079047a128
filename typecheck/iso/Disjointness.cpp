#include "typecheck/iso/Disjointness.h"

#include "ir/core/TypePrinter.h"
#include "support/DeepStack.h"
#include "typecheck/iso/Bounds.h"
#include "typecheck/iso/Fuel.h"
#include "typecheck/shared/Wording.h"

#include <fmt/core.h>

namespace subsume::iso {
namespace {

TypeId onlyField(const TypeStore &types, TypeId record) {
  return types.operands(record).front();
}

/// Moves to a part of `type`.
void enter(const TypeStore &types, OpenType &type, TypeId part) {
  if (types.is(type.type, TypeKind::Mu) && part != type.type)
    type.enclosingMus.push_back(type.type);
  type.type = part;
}

} // namespace

uint64_t OperandGroups::keyOf(TypeId operand) const {
  TypeId named =
      types.is(operand, TypeKind::Record) ? onlyField(types, operand) : operand;
  return uint64_t{types.payload(named)} << 8 |
         static_cast<uint8_t>(types.kind(operand));
}

void OperandGroups::add(TypeId type, size_t owner) {
  for (TypeId operand : types.intersected(type)) {
    if (types[operand].isTopLike)
      continue;
    anyOperand = groups[keyOf(operand)].emplace_back(Operand{operand, owner});
    if (operand == botType)
      bot = anyOperand;
  }
}

std::span<const OperandGroups::Operand>
OperandGroups::rivalsOf(TypeId operand) const {
  if (types[operand].isTopLike || !anyOperand)
    return {};
  if (bot || operand == botType)
    return {bot ? &*bot : &*anyOperand, 1};
  auto group = groups.find(keyOf(operand));
  if (group == groups.end())
    return {};
  return group->second;
}

std::optional<std::pair<OperandGroups::Operand, TypeId>>
Disjointness::findOverlap(const OperandGroups &earlier, TypeId type) {
  for (TypeId operand : types.intersected(type))
    for (OperandGroups::Operand rival : earlier.rivalsOf(operand))
      if (!holds(rival.type, operand))
        return {{rival, operand}};
  return std::nullopt;
}

std::optional<Disjointness::Pair>
Disjointness::overlappingOperands(TypeId left, TypeId right) {
  OperandGroups groups(types);
  groups.add(left, 0);
  if (auto found = findOverlap(groups, right))
    return Pair{found->first.type, found->second};
  return std::nullopt;
}

std::optional<Premise> Disjointness::premiseFor(TypeId left,
                                                TypeId right) const {
  if (types.kind(left) != types.kind(right))
    return std::nullopt;
  switch (types.kind(left)) {
  case TypeKind::Arrow: // Dis-ArrArr: the parameters play no part
    return Premise{
        types.result(left), types.result(right), {Step::Kind::Result}};
  case TypeKind::Mu: // Dis-RecRec: nothing is unfolded
    return Premise{types.body(left),
                   types.body(right),
                   {Step::Kind::Body, variableName(types, left)}};
  case TypeKind::Record: { // Dis-RcdRcdEq
    TypeId first = onlyField(types, left), second = onlyField(types, right);
    if (types.label(first) != types.label(second))
      return std::nullopt;
    return Premise{types.fieldType(first),
                   types.fieldType(second),
                   {Step::Kind::Field, types.label(first)}};
  }
  default:
    return std::nullopt;
  }
}

bool Disjointness::holds(TypeId left, TypeId right) {
  if (types[left].isTopLike || types[right].isTopLike) // Dis-TopL, Dis-TopR
    return true;
  if (left == botType || right == botType)
    return false;
  bool isIntersection = types.is(left, TypeKind::Intersection) ||
                        types.is(right, TypeKind::Intersection);
  std::optional<Premise> premise = premiseFor(left, right);
  if (!isIntersection && !premise) // Dis-Axiom, Dis-VarVar, Dis-RcdRcd
    return left != right;

  checkStackDepth();
  // Only an intersection branches, so only there can a pair be met many times.
  if (!isIntersection)
    return holds(premise->sub, premise->super);
  if (const bool *answer = known.find(left, right))
    return *answer;
  bool answer = !overlappingOperands(left, right); // Dis-AndL, Dis-AndR
  known.set(left, right, answer);
  return answer;
}

Mismatch Disjointness::overlap(TypeId leftType, TypeId rightType) {
  OpenType left{leftType, {}}, right{rightType, {}};
  Mismatch mismatch;
  bool isInResult = false;
  for (;;) {
    if (types.is(left.type, TypeKind::Intersection) ||
        types.is(right.type, TypeKind::Intersection))
      std::tie(left.type, right.type) =
          overlappingOperands(left.type, right.type).value();
    std::optional<Premise> premise = premiseFor(left.type, right.type);
    if (!premise)
      break;
    isInResult |= premise->step.kind == Step::Kind::Result;
    mismatch.path.push_back(premise->step);
    enter(types, left, premise->sub);
    enter(types, right, premise->super);
  }
  mismatch.clash = left.type == right.type
                       ? fmt::format("both have {}", quoted(types, left))
                       : fmt::format("{} overlaps {}", quoted(types, left),
                                     quoted(types, right));
  if (isInResult)
    mismatch.notes.emplace_back("two functions are disjoint only if their "
                                "results are, whatever they take");
  return mismatch;
}

/// Names the rule that holds() uses, and gives its premises.
const char *Disjointness::applyRule(TypeId left, TypeId right,
                                    std::vector<Pair> &premises) {
  if (types[left].isTopLike || types[right].isTopLike)
    return types[right].isTopLike ? "Dis-TopL" : "Dis-TopR";
  if (types.is(left, TypeKind::Intersection)) {
    for (TypeId operand : types.operands(left))
      premises.emplace_back(operand, right);
    return "Dis-AndL";
  }
  if (types.is(right, TypeKind::Intersection)) {
    for (TypeId operand : types.operands(right))
      premises.emplace_back(left, operand);
    return "Dis-AndR";
  }
  TypeKind kind = types.kind(left);
  if (std::optional<Premise> premise = premiseFor(left, right)) {
    premises.emplace_back(premise->sub, premise->super);
    if (kind == TypeKind::Record)
      return "Dis-RcdRcdEq";
    return kind == TypeKind::Arrow ? "Dis-ArrArr" : "Dis-RecRec";
  }
  if (!holds(left, right))
    return "";
  if (kind != types.kind(right))
    return "Dis-Axiom";
  return kind == TypeKind::Record ? "Dis-RcdRcd" : "Dis-VarVar";
}

Derivation Disjointness::derive(const OpenType &left, const OpenType &right,
                                size_t &judgements) {
  auto show = [&](const OpenType &type) {
    std::string text = showType(
        types, type.type, {.width = 60, .enclosingMus = type.enclosingMus});
    bool isAtom = text.find(' ') == std::string::npos ||
                  types.is(type.type, TypeKind::Record);
    return isAtom ? text : "(" + text + ")";
  };
  Derivation derivation{"...",
                        fmt::format("disjoint {} {}", show(left), show(right)),
                        holds(left.type, right.type)};
  if (++judgements >= longestDerivation)
    return derivation;
  std::vector<Pair> premises;
  derivation.rule = applyRule(left.type, right.type, premises);
  for (auto [leftPart, rightPart] : premises) {
    if (!derivation.holds && holds(leftPart, rightPart))
      continue;
    OpenType nextLeft = left, nextRight = right;
    enter(types, nextLeft, leftPart);
    enter(types, nextRight, rightPart);
    derivation.premises.push_back(derive(nextLeft, nextRight, judgements));
    if (!derivation.holds || judgements >= longestDerivation)
      break;
  }
  return derivation;
}

Derivation Disjointness::derive(TypeId left, TypeId right) {
  size_t judgements = 0;
  return derive({left, {}}, {right, {}}, judgements);
}

} // namespace subsume::iso
