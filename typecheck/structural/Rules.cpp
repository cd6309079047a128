#include "typecheck/structural/Rules.h"

#include "ir/core/CorePrinter.h"
#include "ir/core/TypePrinter.h"
#include "typecheck/shared/Derivations.h"
#include "typecheck/shared/Habits.h"

#include <fmt/core.h>

namespace subsume {
namespace {

constexpr const char *outOfFuel =
    "the question ran out of fuel; `--fuel` allows more steps";

} // namespace

bool Shape::fits(const TypeStore &types, TypeId type) const {
  if (!types.is(type, kind))
    return false;
  if (kind == TypeKind::Record)
    return label.empty() || types.positionOf(type, label).has_value();
  size_t size = types.operands(type).size();
  return kind != TypeKind::Tuple || (isExact ? size == length : size >= length);
}

CoercionKind structuralCoercion(TypeKind kind) {
  switch (kind) {
  case TypeKind::Arrow:
    return CoercionKind::Arrow;
  case TypeKind::Tuple:
    return CoercionKind::Tuple;
  case TypeKind::Record:
    return CoercionKind::Record;
  case TypeKind::Variant:
    return CoercionKind::Variant;
  default:
    internalError("a type has no structural rule");
  }
}

void StructuralRules::refuse(Span span, TypeId sub, TypeId super,
                             Answer answer) {
  std::string below = session.show(sub), above = session.show(super);
  if (answer == Answer::Unknown)
    reject(ErrorClass::Limit, span,
           fmt::format("cannot decide whether {} is a subtype of {}", below,
                       above),
           {{outOfFuel}});
  std::string message = fmt::format("{} is not a subtype of {}", below, above);
  std::vector<Note> notes;
  for (std::string &line : mismatch(sub, super).lines())
    if (line != message)
      notes.push_back({std::move(line)});
  // Any capitalised name is a tag, so `True` is never reported as unknown.
  if (super == boolType && types.is(sub, TypeKind::Variant) &&
      !types.operands(sub).empty())
    if (auto advice = adviceFor(types.label(types.operands(sub)[0]).text()))
      notes.push_back({std::string(*advice)});
  reject(ErrorClass::Type, span, std::move(message), std::move(notes));
}

bool StructuralRules::holds(Span span, TypeId sub, TypeId super) {
  Answer answer = sub == super ? Answer::Yes : decide(sub, super);
  if (answer == Answer::Unknown)
    StructuralRules::refuse(span, sub, super, answer);
  return answer == Answer::Yes;
}

void StructuralRules::require(Span span, TypeId sub, TypeId super) {
  Answer answer = sub == super ? Answer::Yes : decide(sub, super);
  if (answer != Answer::Yes)
    refuse(span, sub, super, answer);
}

ClaimAnswer StructuralRules::claimSubtype(Span, TypeId sub, TypeId super,
                                          Detail detail) {
  return withEvidence(decide(sub, super), sub, super, detail);
}

ClaimAnswer StructuralRules::withEvidence(Answer answer, TypeId sub,
                                          TypeId super, Detail detail) {
  if (answer == Answer::Unknown)
    return {answer, {outOfFuel}};
  if (detail == Detail::AnswerOnly)
    return {answer};
  ClaimAnswer result{answer};
  if (answer == Answer::No) {
    Mismatch why = mismatch(sub, super);
    result.reasons = why.lines();
    if (detail == Detail::Derivation)
      result.derivation = failingBranch(types, sub, super, why);
    return result;
  }
  CoercionId proof =
      sub == super ? coercions.identity(sub) : derive(sub, super);
  result.reasons = core::showCoercion(session.program, proof);
  if (detail == Detail::Derivation)
    result.derivation = derivationOf(
        types, coercions, proof,
        [&](const Coercion &node) { return ruleName(node); }, assumptionRule());
  return result;
}

ClaimAnswer StructuralRules::claimEqual(Span span, TypeId left, TypeId right,
                                        Detail detail) {
  std::string conclusion;
  if (detail == Detail::Derivation)
    conclusion = fmt::format("{} == {}", showType(types, left, {.width = 60}),
                             showType(types, right, {.width = 60}));
  return bothWays(std::move(conclusion),
                  claimSubtype(span, left, right, detail),
                  [&] { return claimSubtype(span, right, left, detail); });
}

ClaimAnswer StructuralRules::claimOther(const syntax::Claim &, Detail) {
  internalError("a claim reached a calculus that lacks it");
}

std::string StructuralRules::ruleName(const Coercion &node) const {
  switch (node.kind) {
  case CoercionKind::Identity:
    return "Refl";
  case CoercionKind::Sequence:
    return "Trans";
  case CoercionKind::ToTop:
    return "Top";
  case CoercionKind::FromBot:
    return "Bot";
  case CoercionKind::IntToReal:
    return "Num";
  case CoercionKind::Fold:
    return "Fold";
  case CoercionKind::Unfold:
    return "Unfold";
  case CoercionKind::Arrow:
    return "Arrow";
  case CoercionKind::Tuple:
    return "Tuple";
  case CoercionKind::Record:
    return "Record";
  case CoercionKind::Variant:
    return "Variant";
  case CoercionKind::Alias:
    return "Fix";
  default:
    internalError("a rule has no name in this calculus");
  }
}

CoercionId StructuralRules::eliminate(TypeId type, TypeId exposed) {
  return derive(type, exposed);
}

CoercionId StructuralRules::introduce(TypeId built, TypeId expected) {
  return derive(built, expected);
}

const core::Term *StructuralRules::record(Bidirectional &,
                                          const syntax::RecordExpr &literal,
                                          core::TermList values) {
  std::vector<syntax::Name> names;
  std::vector<Symbol> labels;
  std::vector<TypeId> fields;
  for (size_t i = 0; i < values.size(); ++i) {
    names.push_back(literal.fields[i].label);
    labels.push_back(names.back().symbol);
    fields.push_back(types.field(labels.back(), values[i]->type));
  }
  requireDistinct(names, "label");
  core::Program &program = session.program;
  return program.make(
      core::Record{{literal.span, types.record(std::move(fields))},
                   program.list(labels),
                   program.list(std::vector(values.begin(), values.end()))});
}

const core::Term *StructuralRules::elaborate(Bidirectional &,
                                             const syntax::Expr &, Expected) {
  internalError("a term reached a calculus that lacks it");
}

} // namespace subsume
