// The forms that build a value: functions, tuples, records and tags. Each
// passes the parts of an expected type of its own shape inward.

#include "support/DeepStack.h"
#include "typecheck/structural/Bidirectional.h"

#include <fmt/core.h>

namespace subsume {
namespace {

using core::Term;

[[noreturn]] void rejectBareParameter(const Session &session,
                                      const syntax::Param &param,
                                      Expected shape) {
  std::string_view name = param.name.symbol.text();
  if (shape && *shape != topType && !session.types[*shape].hasIntersection)
    reject(
        ErrorClass::Type, param.span,
        fmt::format("this takes a parameter {}, but {} is expected, which is "
                    "no function",
                    backquoted(name), session.show(*shape)));
  reject(
      ErrorClass::Type, param.span,
      fmt::format("the parameter {} needs its type, since no function type "
                  "is expected here",
                  backquoted(name)),
      {{fmt::format("write {}", backquoted(fmt::format("({} : T)", name)))}});
}

void requireParameter(StructuralRules &rules, Span span, TypeId expected,
                      TypeId written) {
  try {
    rules.require(span, expected, written);
  } catch (CompileError &error) {
    error.diagnostic.notes.push_back(
        {"a parameter's written type must be above the expected one"});
    throw;
  }
}

/// The types of the fields that occur once in the literal, and once in the
/// record operands of `shape`.
std::unordered_map<Symbol, Expected>
expectedFields(const TypeStore &types, const syntax::RecordExpr &literal,
               TypeId shape) {
  std::unordered_map<Symbol, Expected> fields;
  auto add = [&](Symbol label, Expected type) {
    auto [entry, isNew] = fields.emplace(label, type);
    if (!isNew)
      entry->second.reset();
  };
  for (TypeId operand : types.intersected(shape))
    if (types.is(operand, TypeKind::Record))
      for (TypeId member : types.operands(operand))
        add(types.label(member), types.fieldType(member));
  std::unordered_map<Symbol, unsigned> timesWritten;
  for (const syntax::FieldValue &field : literal.fields)
    if (++timesWritten[field.label.symbol] > 1)
      add(field.label.symbol, std::nullopt);
  return fields;
}

bool hasAllLabels(const syntax::RecordExpr &literal,
                  const std::unordered_map<Symbol, Expected> &expected) {
  size_t count = 0;
  for (const syntax::FieldValue &field : literal.fields)
    count += expected.count(field.label.symbol);
  return count >= expected.size();
}

} // namespace

const Term *Bidirectional::introduction(const syntax::Expr &expr,
                                        TypeKind former, Expected expected) {
  Expected shape = expected ? Expected(rules->buildAt(*expected)) : expected;
  auto build = [&] {
    switch (former) {
    case TypeKind::Arrow:
      return lambda(expr.as<syntax::LambdaExpr>(), 0, shape);
    case TypeKind::Tuple:
      return tuple(expr.as<syntax::TupleExpr>(), shape);
    case TypeKind::Record:
      return record(expr.as<syntax::RecordExpr>(), shape);
    default:
      return tag(expr, shape);
    }
  };
  if (!expected)
    return build();
  if (types.is(*shape, former))
    return introduce(build(), *expected);
  const Term *term = nullptr;
  try {
    term = build();
  } catch (CompileError &error) {
    if (error.diagnostic.errorClass == ErrorClass::Type &&
        error.diagnostic.notes.size() < 2)
      if (std::optional<std::string> hint = rules->buildHint(*expected, former))
        error.diagnostic.notes.push_back({std::move(*hint)});
    throw;
  }
  return introduce(term, *expected);
}

const Term *Bidirectional::lambda(const syntax::LambdaExpr &expr, size_t index,
                                  Expected shape) {
  checkStackDepth();
  const syntax::Param &param = expr.params[index];
  bool isArrow = shape && types.is(*shape, TypeKind::Arrow);
  if (param.kind == syntax::ParamKind::Variable && !param.type && !isArrow)
    rejectBareParameter(session, param, shape);
  TypeId type = param.kind == syntax::ParamKind::Unit ? unitType
                : param.type ? resolver().resolve(*param.type)
                             : types.param(*shape);
  // Below a written type the argument is coerced on entry, which needs no
  // wrapper. But where a cast may discard a function, it is made on the whole.
  bool coercesOnEntry = isArrow && types.param(*shape) != type &&
                        !program.semantics.computesWithCoercions;
  if (coercesOnEntry)
    requireParameter(*rules, param.span, types.param(*shape), type);

  LocalScope scope(variables);
  core::VariableId variable =
      param.kind == syntax::ParamKind::Unit
          ? program.declare({Symbol("_"), type, param.span})
          : bind(param.name, type);
  Expected result = isArrow ? Expected(types.result(*shape)) : std::nullopt;
  const Term *body = nullptr;
  if (index + 1 == expr.params.size())
    body = elaborate(*expr.body, result);
  else if (result)
    body = introduce(lambda(expr, index + 1, rules->buildAt(*result)), *result);
  else
    body = lambda(expr, index + 1, std::nullopt);

  Span span = index == 0 ? expr.span : param.span.to(expr.span);
  if (!coercesOnEntry)
    return program.lambda(span, variable, body);
  core::VariableId argument =
      program.declare({Symbol(), types.param(*shape), param.span});
  const Term *coerced = subsume(program.reference(param.span, argument), type);
  return program.lambda(span, argument, program.let(variable, coerced, body));
}

const Term *Bidirectional::tuple(const syntax::TupleExpr &expr,
                                 Expected shape) {
  size_t length = expr.components.size();
  bool fits = shape && types.is(*shape, TypeKind::Tuple) &&
              types.operands(*shape).size() == length;
  std::vector<const Term *> components;
  std::vector<TypeId> componentTypes;
  for (size_t i = 0; i < length; ++i) {
    components.push_back(
        elaborate(*expr.components[i],
                  fits ? Expected(types.operands(*shape)[i]) : std::nullopt));
    componentTypes.push_back(components.back()->type);
  }
  return program.make(core::Tuple{{expr.span, types.tuple(componentTypes)},
                                  program.list(components)});
}

const Term *Bidirectional::record(const syntax::RecordExpr &expr,
                                  Expected shape) {
  auto fields = expectedFields(types, expr, shape.value_or(topType));
  // A literal that lacks a field is an error whatever its other fields are,
  // unless a hypothesis relates the type that it synthesizes.
  if (rules->mayRelateAnyTypes() && !hasAllLabels(expr, fields))
    fields.clear();
  std::vector<const Term *> values;
  for (const syntax::FieldValue &field : expr.fields)
    values.push_back(elaborate(*field.value, fields[field.label.symbol]));
  return rules->record(*this, expr, values);
}

const Term *Bidirectional::tag(const syntax::Expr &expr, Expected shape) {
  std::vector<const syntax::Expr *> written;
  const syntax::Expr *head = &expr;
  for (; head->is<syntax::ApplyExpr>();
       head = head->as<syntax::ApplyExpr>().function)
    written.push_back(head->as<syntax::ApplyExpr>().argument);
  std::reverse(written.begin(), written.end());
  Symbol name = head->as<syntax::ConstructorExpr>().name.symbol;

  TypeList expected;
  bool fits = false;
  if (shape && types.is(*shape, TypeKind::Variant))
    if (std::optional<TypeId> member = types.findMember(*shape, name)) {
      expected = types.operands(*member);
      fits = expected.size() == written.size();
    }
  std::vector<const Term *> arguments;
  std::vector<TypeId> payloads;
  for (size_t i = 0; i < written.size(); ++i) {
    arguments.push_back(
        elaborate(*written[i], fits ? Expected(expected[i]) : std::nullopt));
    payloads.push_back(arguments.back()->type);
  }
  TypeId type = fits ? *shape : types.variant({types.member(name, payloads)});
  return program.make(
      core::Construct{{expr.span, type}, name, program.list(arguments)});
}

} // namespace subsume
