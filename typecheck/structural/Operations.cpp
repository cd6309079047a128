// Operators. They synthesize their operands, and work at the first base type
// that they allow and that is above all of them.

#include "ir/core/Builtins.h"
#include "ir/core/TypePrinter.h"
#include "typecheck/shared/Operators.h"
#include "typecheck/shared/Wording.h"
#include "typecheck/structural/Bidirectional.h"

#include <fmt/core.h>

namespace subsume {

using core::Term;

namespace {

bool areBelow(StructuralRules &rules, core::TermList operands, TypeId type) {
  return std::all_of(operands.begin(), operands.end(), [&](const Term *term) {
    return rules.holds(term->span, term->type, type);
  });
}

/// Warns if merges have other parts than the `chosen` that the operator could
/// work on. Bot is below every type, and has no parts.
void warnOfOtherParts(Session &session, StructuralRules &rules, Span span,
                      core::Primitive primitive, core::TermList operands,
                      TypeId chosen) {
  for (const Term *operand : operands)
    if (rules.holds(span, operand->type, botType))
      return;
  for (TypeId other : operandTypesOf(primitive))
    if (other != chosen && areBelow(rules, operands, other))
      return session.warn(
          ErrorClass::Disjointness, span,
          fmt::format("`{}` is ambiguous here: it takes the {} of a merge, and "
                      "could take its {}",
                      core::spellingOf(primitive), session.show(chosen),
                      session.show(other)),
          {{fmt::format("choose the part, as in `(... : {})`",
                        showType(session.types, chosen))}});
}

} // namespace

const Term *Bidirectional::binary(const syntax::BinaryExpr &expr) {
  if (expr.op != syntax::Operator::And && expr.op != syntax::Operator::Or) {
    const Term *left = synthesize(*expr.left);
    return operation(expr.span, expr.operatorSpan, primitiveOf(expr.op),
                     {left, synthesize(*expr.right)});
  }
  bool isOr = expr.op == syntax::Operator::Or;
  const Term *left = check(*expr.left, boolType);
  const Term *right = check(*expr.right, boolType);
  const Term *decided = program.literal(expr.operatorSpan, isOr);
  return program.make(core::If{{expr.span, boolType},
                               left,
                               isOr ? decided : right,
                               isOr ? right : decided});
}

const Term *Bidirectional::operation(Span span, Span operatorSpan,
                                     core::Primitive primitive,
                                     std::vector<const Term *> operands) {
  for (TypeId type : operandTypesOf(primitive)) {
    if (!areBelow(*rules, operands, type))
      continue;
    if (rules->hasMerges())
      warnOfOtherParts(session, *rules, operatorSpan, primitive, operands,
                       type);
    for (const Term *&operand : operands)
      operand = subsume(operand, type);
    return program.make(core::Operation{{span, resultTypeOf(primitive, type)},
                                        primitive,
                                        operandKindOf(type),
                                        program.list(operands)});
  }
  rejectOperands(operatorSpan, primitive, operands);
}

void Bidirectional::rejectOperands(Span operatorSpan, core::Primitive primitive,
                                   core::TermList operands) {
  TypeList allowed = operandTypesOf(primitive);
  std::string_view name = core::spellingOf(primitive);
  for (const Term *operand : operands) {
    if (std::any_of(allowed.begin(), allowed.end(), [&](TypeId type) {
          return rules->holds(operand->span, operand->type, type);
        }))
      continue;
    std::vector<std::string> names;
    for (TypeId type : allowed)
      names.push_back(session.show(type));
    std::string message =
        fmt::format("`{}` takes {}, but this has type {}", name,
                    listed(names, "or"), session.show(operand->type));
    if (primitive == core::Primitive::Add && operand->type == stringType)
      reject(ErrorClass::Type, operand->span, message,
             {{"strings are joined by `++`"}});
    if (primitive == core::Primitive::Concatenate && operand->type == intType)
      reject(ErrorClass::Type, operand->span, message,
             {{"`showInt` makes a string of it"}});
    rejectShape(operand->type,
                {.kind = types.kind(allowed[0]), .span = operand->span},
                std::move(message));
  }
  std::vector<Note> notes;
  if (!rules->holds(operatorSpan, intType, realType) &&
      (operands[0]->type == realType || operands[1]->type == realType))
    notes.push_back({"`Int` is not below `Real` here; `toReal` converts it"});
  reject(ErrorClass::Type, operatorSpan,
         fmt::format("`{}` takes two operands of one type, but these have the "
                     "types {} and {}",
                     name, session.show(operands[0]->type),
                     session.show(operands[1]->type)),
         std::move(notes));
}

} // namespace subsume
