// The two directions of the elaborator, subsumption between them, and the forms
// that only bind or name a value.

#include "ir/core/Builtins.h"
#include "ir/core/TypePrinter.h"
#include "support/DeepStack.h"
#include "typecheck/shared/Bindings.h"
#include "typecheck/shared/Operators.h"
#include "typecheck/shared/TypeScope.h"
#include "typecheck/structural/Bidirectional.h"
#include "typecheck/structural/CoercionTerms.h"

#include <fmt/core.h>

namespace subsume {
namespace {

using core::Term;
using syntax::ExprKind;

bool isTag(const syntax::Expr &expr) {
  const syntax::Expr *head = &expr;
  while (head->is<syntax::ApplyExpr>())
    head = head->as<syntax::ApplyExpr>().function;
  return head->is<syntax::ConstructorExpr>();
}

std::string describeName(Session &session, Symbol name, TypeId type) {
  return fmt::format(
      "{} : {}", name.text(),
      showType(session.types, type, {.scope = typeScopeOf(session)}));
}

} // namespace

const Term *Bidirectional::elaborate(const syntax::Expr &expr,
                                     Expected expected) {
  checkStackDepth();
  switch (expr.kind) {
  case ExprKind::Lambda:
    return introduction(expr, TypeKind::Arrow, expected);
  case ExprKind::Tuple:
    return introduction(expr, TypeKind::Tuple, expected);
  case ExprKind::Record:
    return introduction(expr, TypeKind::Record, expected);
  case ExprKind::Constructor:
  case ExprKind::Apply:
    if (isTag(expr))
      return introduction(expr, TypeKind::Variant, expected);
    break;
  case ExprKind::Let:
    return let(expr.as<syntax::LetExpr>(), expected);
  case ExprKind::If:
    return conditional(expr.as<syntax::IfExpr>(), expected);
  case ExprKind::Case:
    return match(expr.span, *expr.as<syntax::CaseExpr>().scrutinee,
                 expr.as<syntax::CaseExpr>().branches, expected);
  case ExprKind::LetPattern: {
    const auto &let = expr.as<syntax::LetPatternExpr>();
    syntax::Branch branch{let.pattern, let.body};
    return match(let.pattern->span, *let.value, {&branch, 1}, expected);
  }
  default:
    break;
  }
  if (const Term *term = infer(expr))
    return subsume(expr.span, term, expected);
  const Term *term = rules->elaborate(*this, expr, expected);
  return term->type == expected ? term : subsume(expr.span, term, expected);
}

/// The forms that always synthesize. Null for one that the rules elaborate.
const Term *Bidirectional::infer(const syntax::Expr &expr) {
  switch (expr.kind) {
  case ExprKind::Variable:
    return variable(expr.as<syntax::VariableExpr>());
  case ExprKind::Literal:
    return program.literal(
        expr.span, constantOf(program, expr.as<syntax::LiteralExpr>().literal));
  case ExprKind::Annotated:
    return annotated(expr.as<syntax::AnnotatedExpr>());
  case ExprKind::Apply:
    return application(expr.as<syntax::ApplyExpr>());
  case ExprKind::Field:
    return field(expr.as<syntax::FieldExpr>());
  case ExprKind::Component:
    return component(expr.as<syntax::ComponentExpr>());
  case ExprKind::Binary:
    if (expr.as<syntax::BinaryExpr>().op == syntax::Operator::Merge)
      return nullptr;
    return binary(expr.as<syntax::BinaryExpr>());
  case ExprKind::Negate:
    return operation(expr.span, expr.span, core::Primitive::Negate,
                     {synthesize(*expr.as<syntax::NegateExpr>().operand)});
  case ExprKind::Coerce:
    return coerce(expr.as<syntax::CoerceExpr>());
  default:
    return nullptr;
  }
}

const Term *Bidirectional::subsume(Span span, const Term *term,
                                   Expected super) {
  // The naive translation has a coercion even between identical types.
  if (!super || (term->type == *super && program.mode != CoercionMode::Naive))
    return term;
  rules->require(span, term->type, *super);
  session.noteCoercion(span, term->type, *super);
  return program.coerce(term,
                        program.derivesCoercions()
                            ? rules->derive(term->type, *super)
                            : underived,
                        *super);
}

const Term *Bidirectional::introduce(const Term *term, TypeId expected) {
  if (term->type == expected)
    return term;
  if (term->type != rules->buildAt(expected))
    return subsume(term, expected);
  return program.coerce(term,
                        program.derivesCoercions()
                            ? rules->introduce(term->type, expected)
                            : underived,
                        expected);
}

const Term *Bidirectional::eliminate(const Term *term, TypeId exposed) {
  if (term->type == exposed)
    return term;
  return program.coerce(term,
                        program.derivesCoercions()
                            ? rules->eliminate(term->type, exposed)
                            : underived,
                        exposed);
}

core::VariableId Bidirectional::bind(syntax::Name name, TypeId type) {
  core::VariableId variable = program.declare({name.symbol, type, name.span});
  variables.bind(name.symbol, {variable});
  session.noteName(name.span, name.span,
                   [&] { return describeName(session, name.symbol, type); });
  return variable;
}

core::VariableId Bidirectional::temporary(const Term &value) {
  return program.declare({Symbol(), value.type, value.span});
}

const Term *Bidirectional::variable(const syntax::VariableExpr &expr) {
  const Meaning *meaning = variables.resolve(expr.name);
  if (!meaning)
    variables.rejectUnknown(expr.name, "variable");
  const Term *term =
      meaning->builtin
          ? core::builtinFunction(program, expr.span, *meaning->builtin)
          : program.reference(expr.span, meaning->variable);
  session.noteName(
      expr.name.span,
      meaning->builtin ? Span() : program[meaning->variable].span,
      [&] { return describeName(session, expr.name.symbol, term->type); });
  return term;
}

const Term *Bidirectional::annotated(const syntax::AnnotatedExpr &expr) {
  return check(*expr.expr, resolver().resolve(*expr.type));
}

const Term *Bidirectional::coerce(const syntax::CoerceExpr &expr) {
  CoercionId coercion = rules->coercionTerms()->elaborate(*expr.coercion);
  const Coercion &signature = program.coercions[coercion];
  const Term *operand = check(*expr.operand, signature.source);
  return program.make(
      core::Coerce{{expr.span, signature.target}, coercion, operand});
}

core::Binding Bidirectional::binding(const syntax::Binding &binding) {
  const Term *value = synthesize(rightSideOf(binding, desugared));
  return {bind(binding.name, value->type), value};
}

std::vector<core::Binding>
Bidirectional::recursiveGroup(syntax::List<syntax::Binding> group) {
  std::vector<syntax::Name> names;
  for (const syntax::Binding &member : group)
    names.push_back(member.name);
  requireDistinct(names, "name");
  std::vector<core::Binding> bindings;
  for (const syntax::Binding &member : group)
    bindings.push_back({bind(member.name, resolver().resolve(requireHeader(
                                              member, desugared))),
                        nullptr});
  requireRecursiveValues(group);
  for (size_t i = 0; i < group.size(); ++i)
    bindings[i].value = check(bareRightSideOf(group[i], desugared),
                              program[bindings[i].variable].type);
  return bindings;
}

const Term *Bidirectional::let(const syntax::LetExpr &expr, Expected expected) {
  LocalScope scope(variables);
  if (!expr.recursive) {
    core::Binding bound = binding(expr.bindings[0]);
    return program.let(bound.variable, bound.value,
                       elaborate(*expr.body, expected));
  }
  auto bindings = program.list(recursiveGroup(expr.bindings));
  const Term *body = elaborate(*expr.body, expected);
  return program.make(core::LetRec{{expr.span, body->type}, bindings, body});
}

} // namespace subsume
