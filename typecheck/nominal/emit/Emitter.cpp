#include "typecheck/nominal/emit/Emitter.h"

#include "support/DeepStack.h"
#include "support/Restore.h"
#include "typecheck/shared/Operators.h"

namespace subsume::nominal {

using core::Term;

Emitter::Emitter(Context &context, Upcasts &upcasts, bool isTyped,
                 const StagedTypes *staged)
    : context(context), program(context.session.program), upcasts(upcasts),
      isTyped(isTyped), staged(context.coercesStages() ? staged : nullptr) {}

core::VariableId Emitter::declare(const Local *local, TypeId type,
                                  TypeList generics) {
  Symbol name = local->number > 0 ? Symbol("x" + std::to_string(local->number))
                : local->name.empty() ? Symbol("_")
                                      : local->name;
  return variables[local] = program.declare(
             {name, type, local->span,
              program.list(std::vector(generics.begin(), generics.end()))});
}

std::vector<core::Binding> Emitter::emit(const Group &group) {
  std::vector<core::Binding> bindings;
  for (const Binding &binding : group.bindings)
    bindings.push_back(
        {.variable = declare(binding.local, binding.type, binding.generics),
         .decreasingParam =
             (binding.original ? binding.original : binding.local)
                 ->decreasingParam});
  for (size_t i = 0; i < bindings.size(); ++i)
    bindings[i].value = emit(*group.bindings[i].value);
  return bindings;
}

const Term *Emitter::construct(const Expr &use, Span span,
                               const std::vector<const Term *> &fields) {
  TypeId type = context.types.data(use.global->members[use.index].datatype,
                                   use.typeArguments);
  return program.make(
      core::Construct{{span, type}, use.global->name, program.list(fields)});
}

const Term *Emitter::emitGlobal(const Expr &use) {
  const Global &global = *use.global;
  if (global.builtin)
    return core::builtinFunction(program, use.span, *global.builtin);
  if (global.kind != Global::Kind::Constructor)
    return program.make(core::Reference{{use.span, use.type},
                                        global.members[use.index].variable});
  std::vector<const Term *> fields;
  for (TypeId rest = use.type; fields.size() < global.arity;
       rest = context.types.result(rest)) {
    Symbol name("x" + std::to_string(fields.size() + 1));
    fields.push_back(program.reference(
        use.span,
        program.declare({name, context.types.param(rest), use.span})));
  }
  const Term *function = construct(use, use.span, fields);
  for (; !fields.empty(); fields.pop_back())
    function = program.lambda(
        use.span, fields.back()->as<core::Reference>().variable, function);
  return function;
}

const Term *Emitter::emitCall(const Expr &expr, bool isTail) {
  Spine<const Expr> call(expr);
  const Global *global = call.head->global;
  bool isConstructor = global && global->kind == Global::Kind::Constructor;
  bool isBuiltin = global && global->builtin;
  if ((isConstructor || isBuiltin) && call.size() == global->arity) {
    std::vector<const Term *> operands;
    for (size_t i = 0; i < call.size(); ++i)
      operands.push_back(emit(call.argument(i)));
    if (isConstructor)
      return construct(*call.head, expr.span, operands);
    return program.make(core::Operation{{call.head->span, expr.type},
                                        global->builtin->primitive,
                                        core::OperandKind::Int,
                                        program.list(operands)});
  }
  tailCalls += isTail;
  const Term *term = emit(*call.head);
  for (const Expr *application : call.applications)
    term = program.make(core::Apply{{application->span, application->type},
                                    term,
                                    emit(*application->parts[1])});
  return term;
}

const Term *Emitter::emitLambda(const Expr &lambda) {
  Restore outer(tailCalls);
  core::VariableId param =
      declare(lambda.local, context.types.param(lambda.type));
  return program.make(core::Lambda{
      {lambda.span, lambda.type}, param, emit(*lambda.parts[0], true)});
}

const Term *Emitter::emitLet(const Expr &let, bool isTail) {
  std::vector<core::Binding> bindings = emit(*let.group);
  const Term *body = emit(*let.parts[0], isTail);
  if (let.group->isRecursive)
    return program.make(
        core::LetRec{{let.span, let.type}, program.list(bindings), body});
  return program.make(core::Let{{let.span, let.type}, bindings[0], body});
}

/// The copy has coercions where the original has one type variable.
const Term *Emitter::emitCopy(const Expr &use) {
  Expr name{.kind = ExprKind::Local,
            .span = use.span,
            .type = use.type,
            .local = use.copy->local};
  Expr *body = &name;
  return emitLet({.kind = ExprKind::Let,
                  .span = use.span,
                  .type = use.type,
                  .parts = {&body, 1},
                  .group = use.copy.group},
                 false);
}

const core::Pattern *Emitter::emitTyped(const Pattern &pattern,
                                        core::Pattern form) {
  const core::Pattern *inner = form.parts[0];
  std::optional<DatatypeId> named = datatypeNamedBy(context, pattern);
  // A tree of shapes does not say whether the test is needed.
  if (!named || (!pattern.narrows && isTyped))
    return inner;
  form.kind = core::PatternKind::Among;
  std::vector<Symbol> tags = context.datatypes.tagsOf(*named);
  if (program.derivesCoercions()) {
    std::erase_if(tags, [&](Symbol tag) {
      return !context.datatypes.find(context.facts.headOf(pattern.type), tag);
    });
    core::Pattern coerced = form;
    coerced.kind = core::PatternKind::Coerce;
    coerced.coercion = upcasts.between(pattern.type, inner->type);
    form.parts = program.list({program.make(coerced)});
  } else if (!isTyped) {
    form.type = context.facts.withoutStages(*pattern.annotation);
  }
  form.tags = program.list(tags);
  return program.make(form);
}

const core::Pattern *Emitter::emit(const Pattern &pattern) {
  checkStackDepth();
  std::vector<const core::Pattern *> parts;
  for (const Pattern *part : pattern.parts)
    parts.push_back(emit(*part));
  core::Pattern form{core::PatternKind::Wildcard, pattern.span, pattern.type,
                     program.list(parts)};
  switch (pattern.kind) {
  case PatternKind::Wildcard:
    break;
  case PatternKind::Variable:
    form.kind = core::PatternKind::Bind;
    form.variable = declare(pattern.local, pattern.type);
    break;
  case PatternKind::Literal:
    form.kind = core::PatternKind::Literal;
    form.literal = pattern.literal;
    break;
  case PatternKind::Tuple:
    form.kind = core::PatternKind::Tuple;
    break;
  case PatternKind::Constructor:
    form.kind = core::PatternKind::Construct;
    form.tag = pattern.constructor->name;
    if (!isTyped)
      form.type = context.types.data(pattern.constructor->members[0].datatype,
                                     context.types.operands(pattern.type));
    break;
  case PatternKind::Annotated:
    return emitTyped(pattern, form);
  }
  return program.make(form);
}

const Term *Emitter::emitCase(const Expr &match, bool isTail) {
  const Term *subject = emit(*match.parts[0]);
  std::vector<core::Branch> branches;
  for (const Branch &branch : match.branches)
    if (branch.isLive)
      branches.push_back({emit(*branch.pattern), emit(*branch.body, isTail)});
  return program.make(
      core::Case{{match.span, match.type}, subject, program.list(branches)});
}

const Term *Emitter::emitLogical(const Expr &expr, bool isTail) {
  bool isOr = expr.kind == ExprKind::Or;
  const Term *left = emit(*expr.parts[0]),
             *right = emit(*expr.parts[1], isTail),
             *decided = program.literal(expr.span, isOr);
  return program.make(core::If{{expr.span, boolType},
                               left,
                               isOr ? decided : right,
                               isOr ? right : decided});
}

core::TermList Emitter::emitParts(const Expr &expr) {
  std::vector<const Term *> parts;
  for (const Expr *part : expr.parts)
    parts.push_back(emit(*part));
  return program.list(parts);
}

const Term *Emitter::emitForm(const Expr &expr, bool isTail) {
  if (expr.copy.group && program.derivesCoercions())
    return emitCopy(expr);
  switch (expr.kind) {
  case ExprKind::Local:
    return program.make(
        core::Reference{{expr.span, expr.type}, variables.at(expr.local)});
  case ExprKind::Global:
    return emitGlobal(expr);
  case ExprKind::Literal:
    return program.literal(expr.span, expr.literal);
  case ExprKind::Annotated:
    return emit(*expr.parts[0], isTail);
  case ExprKind::Tuple:
    return program.make(core::Tuple{{expr.span, expr.type}, emitParts(expr)});
  case ExprKind::Project:
    return program.make(core::Project{
        {expr.span, expr.type}, emit(*expr.parts[0]), expr.index});
  case ExprKind::Apply:
    return emitCall(expr, isTail);
  case ExprKind::Lambda:
    return emitLambda(expr);
  case ExprKind::Let:
    return emitLet(expr, isTail);
  case ExprKind::If:
    return program.make(core::If{{expr.span, expr.type},
                                 emit(*expr.parts[0]),
                                 emit(*expr.parts[1], isTail),
                                 emit(*expr.parts[2], isTail)});
  case ExprKind::And:
  case ExprKind::Or:
    return emitLogical(expr, isTail);
  case ExprKind::Case:
    return emitCase(expr, isTail);
  case ExprKind::Operation:
    break;
  }
  return program.make(core::Operation{{expr.operatorSpan, expr.type},
                                      expr.primitive,
                                      operandKindOf(expr.parts[0]->type),
                                      emitParts(expr)});
}

const Term *Emitter::emit(const Expr &expr, bool isTail) {
  checkStackDepth();
  size_t tailCallsBefore = tailCalls;
  const Term *term = emitForm(expr, isTail);
  if (expr.usedAt && program.derivesCoercions())
    return program.coerce(term, upcasts.between(expr.type, *expr.usedAt),
                          *expr.usedAt);
  // A loop must stay a loop, so what may end in a tail call is not wrapped.
  if (staged && tailCalls == tailCallsBefore)
    if (std::optional<TypeId> use = staged->useOf(expr))
      return program.coerce(
          term, upcasts.between(staged->of(&expr, expr.type), *use), expr.type);
  return term;
}

} // namespace subsume::nominal
