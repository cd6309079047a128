#include "typecheck/pierce/Phrase.h"

#include "support/DeepStack.h"
#include "typecheck/shared/Bindings.h"
#include "typecheck/shared/Operators.h"

#include <fmt/core.h>

namespace subsume::pierce {
namespace {

using namespace syntax;

/// A phrase with more free variables that vary is not memoized. Listing them at
/// each level would be quadratic in the nesting.
constexpr size_t mostFreeVariables = 256;

} // namespace

bool isConnective(const Phrase &phrase) {
  return phrase.op == Operator::And || phrase.op == Operator::Or;
}

core::Primitive primitiveOf(const Phrase &phrase) {
  return phrase.parts.size() == 1 ? core::Primitive::Negate
                                  : subsume::primitiveOf(*phrase.op);
}

Phrase *PhraseReader::read(const Expr &expr) {
  checkStackDepth();
  switch (expr.kind) {
  case ExprKind::Variable:
    return variable(expr.as<VariableExpr>().name);
  case ExprKind::Literal: {
    Phrase *phrase = make(PhraseKind::Literal, expr.span, {});
    phrase->constant =
        constantOf(session.program, expr.as<LiteralExpr>().literal);
    return phrase;
  }
  case ExprKind::Annotated: {
    const auto &form = expr.as<AnnotatedExpr>();
    return findFree(make(PhraseKind::Ascription, expr.span, {read(*form.expr)},
                         nullptr, {&form.type, 1}));
  }
  case ExprKind::Apply: {
    const auto &form = expr.as<ApplyExpr>();
    return findFree(make(PhraseKind::Apply, expr.span,
                         {read(*form.function), read(*form.argument)}));
  }
  case ExprKind::TypeApply: {
    const auto &form = expr.as<TypeApplyExpr>();
    return findFree(make(PhraseKind::TypeApply, expr.span,
                         {read(*form.function)}, nullptr, form.arguments));
  }
  case ExprKind::Lambda:
    return lambda(expr.as<LambdaExpr>(), 0);
  case ExprKind::Alternatives:
    return alternatives(expr.as<AlternativesExpr>());
  case ExprKind::TypeLambda:
    return typeLambda(expr.as<TypeLambdaExpr>(), 0, 0);
  case ExprKind::For:
    return forEach(expr.as<ForExpr>());
  case ExprKind::Let:
    return let(expr.as<LetExpr>());
  case ExprKind::If: {
    const auto &form = expr.as<IfExpr>();
    return findFree(make(PhraseKind::If, expr.span,
                         {read(*form.condition), read(*form.thenBranch),
                          read(*form.elseBranch)}));
  }
  case ExprKind::Binary:
    return binary(expr.as<BinaryExpr>());
  case ExprKind::Negate: {
    Phrase *phrase = make(PhraseKind::Operator, expr.span,
                          {read(*expr.as<NegateExpr>().operand)});
    phrase->op = Operator::Subtract;
    phrase->operatorSpan = expr.span;
    return findFree(phrase);
  }
  case ExprKind::Probe: {
    const auto &form = expr.as<ProbeExpr>();
    Phrase *phrase = make(PhraseKind::Probe, expr.span, {read(*form.operand)});
    phrase->constant = form.label;
    phrase->isMemoizable = false;
    return phrase;
  }
  default:
    internalError("a term reached a calculus that lacks it");
  }
}

Phrase *PhraseReader::variable(Name name) {
  Binder *const *found = variables.resolve(name);
  if (!found)
    variables.rejectUnknown(name, "variable");
  Binder *binder = *found;
  if (binder->isAssumed && !assumption)
    assumption = {name.span, binder};
  if (session.options.index)
    mentions.push_back({name.span, binder});
  Phrase *phrase = make(PhraseKind::Variable, name.span, {}, binder);
  if (binder->varies)
    phrase->free = phrase->binders;
  return phrase;
}

Phrase *PhraseReader::lambda(const LambdaExpr &expr, size_t index) {
  checkStackDepth();
  if (index == expr.params.size())
    return read(*expr.body);
  const Param &param = expr.params[index];
  bool isUnit = param.kind == ParamKind::Unit;
  if (!isUnit && !param.type)
    reject(ErrorClass::Type, param.span,
           fmt::format("the parameter {} needs a type",
                       backquoted(param.name.symbol.text())),
           {{"types are found from the inside out here, so no expected type "
             "supplies it"},
            {"write `(x : T)`, or `\\x : A, B.` to try several types"}});
  LocalScope scope(variables);
  Binder *binder =
      isUnit ? declare({Symbol(), param.span}, false) : bind(param.name, false);
  return findFree(make(
      PhraseKind::Lambda, index == 0 ? expr.span : param.span.to(expr.span),
      {lambda(expr, index + 1)}, binder, {&param.type, isUnit ? 0U : 1U}));
}

// `\x : A, B. e` is `for X in A, B. \x : X. e` (3.1.1).
Phrase *PhraseReader::alternatives(const AlternativesExpr &expr) {
  ++enclosingFors;
  Binder *alternative = declare(expr.name, true);
  LocalScope scope(variables);
  Binder *param = bind(expr.name, false);
  Phrase *body = make(PhraseKind::Lambda, expr.span, {read(*expr.body)}, param);
  body->alternative = alternative;
  findFree(body);
  --enclosingFors;
  Phrase *phrase =
      make(PhraseKind::For, expr.span, {body}, alternative, expr.types);
  phrase->alternative = alternative;
  return findFree(phrase);
}

Phrase *PhraseReader::typeLambda(const TypeLambdaExpr &expr, size_t group,
                                 size_t index) {
  checkStackDepth();
  if (group == expr.binders.size())
    return read(*expr.body);
  const syntax::Binder &written = expr.binders[group];
  if (index == written.names.size())
    return typeLambda(expr, group + 1, 0);
  Phrase *phrase = nullptr;
  {
    LocalScope scope(typeVariables);
    Binder *binder = bind(written.names[index], true);
    phrase = make(PhraseKind::TypeLambda, expr.span,
                  {typeLambda(expr, group, index + 1)}, binder,
                  {&written.bound, written.bound ? 1U : 0U});
  }
  return findFree(phrase);
}

Phrase *PhraseReader::forEach(const ForExpr &expr) {
  Phrase *phrase = nullptr;
  {
    LocalScope scope(typeVariables);
    ++enclosingFors;
    Binder *binder = bind(expr.variable, true);
    phrase = make(PhraseKind::For, expr.span, {read(*expr.body)}, binder,
                  expr.types);
    --enclosingFors;
  }
  return findFree(phrase);
}

Phrase *PhraseReader::rightSide(const Binding &binding) {
  return read(rightSideOf(binding, arena));
}

Phrase *PhraseReader::let(const LetExpr &expr) {
  LocalScope scope(variables);
  if (expr.recursive)
    return recursiveGroup(expr.span, expr.bindings, expr.body);
  Phrase *value = rightSide(expr.bindings[0]);
  Binder *binder = bind(expr.bindings[0].name, false);
  return findFree(
      make(PhraseKind::Let, expr.span, {value, read(*expr.body)}, binder));
}

Phrase *PhraseReader::recursiveGroup(Span span, List<Binding> group,
                                     const Expr *body) {
  std::vector<Name> names;
  std::vector<const Type *> headers;
  std::vector<Binder *> binders;
  for (const Binding &binding : group) {
    names.push_back(binding.name);
    headers.push_back(&requireHeader(binding, arena));
    binders.push_back(bind(binding.name, false));
  }
  requireDistinct(names, "name");
  std::vector<Phrase *> parts;
  for (const Binding &binding : group)
    parts.push_back(rightSide(binding));
  if (body)
    parts.push_back(read(*body));
  return findFree(arena.make(Phrase{PhraseKind::LetRec, span, arena.copy(parts),
                                    arena.copy(binders), arena.copy(headers)}));
}

// `a := b` is `a b`, and `a ; b` is `before a b` (7.2).
Phrase *PhraseReader::binary(const BinaryExpr &expr) {
  static const Symbol before("before");
  Phrase *left = read(*expr.left);
  if (expr.op == Operator::Sequence) {
    if (!variables.resolve({before, expr.operatorSpan}))
      reject(ErrorClass::Scope, expr.operatorSpan,
             "`a ; b` means `before a b`, and no `before` is in scope",
             {{"`import forsythe` supplies one for commands"}});
    left = findFree(make(PhraseKind::Apply, expr.left->span,
                         {variable({before, expr.operatorSpan}), left}));
    left->op = expr.op;
  }
  bool applies = expr.op == Operator::Sequence || expr.op == Operator::Assign;
  Phrase *phrase = make(applies ? PhraseKind::Apply : PhraseKind::Operator,
                        expr.span, {left, read(*expr.right)});
  phrase->op = expr.op;
  phrase->operatorSpan = expr.operatorSpan;
  return findFree(phrase);
}

Binder *PhraseReader::declare(Name name, bool isType) {
  return arena.make(Binder{.name = name,
                           .isType = isType,
                           .varies = enclosingFors > 0,
                           .number = ++binderCount});
}

Binder *PhraseReader::bind(Name name, bool isType) {
  Binder *binder = declare(name, isType);
  (isType ? typeVariables : variables).bind(name.symbol, binder);
  if (session.options.index && !isType)
    mentions.push_back({name.span, binder});
  return binder;
}

Phrase *PhraseReader::make(PhraseKind kind, Span span,
                           std::initializer_list<Phrase *> parts,
                           Binder *binder, List<const Type *> types) {
  return arena.make(Phrase{
      kind, span, arena.copy(std::span(parts.begin(), parts.size())),
      arena.copy(std::span<Binder *const>(&binder, binder ? 1 : 0)), types});
}

// It is called in the scope in which the types of `phrase` are read.
Phrase *PhraseReader::findFree(Phrase *phrase) {
  phrase->isUnderAlternatives = enclosingFors > 0;
  phrase->isMemoizable = phrase->isUnderAlternatives;
  for (const Phrase *part : phrase->parts)
    phrase->isMemoizable = phrase->isMemoizable && part->isMemoizable;
  if (!phrase->isMemoizable)
    return phrase;

  std::vector<Binder *> free;
  for (const Phrase *part : phrase->parts)
    for (Binder *binder : part->free)
      if (phrase->binders.empty() ||
          binder->number < phrase->binders[0]->number)
        free.push_back(binder);
  for (const Type *type : phrase->types)
    addTypeNames(*type, free);
  if (phrase->kind == PhraseKind::Lambda && phrase->alternative)
    free.push_back(phrase->alternative);
  std::sort(free.begin(), free.end(),
            [](Binder *a, Binder *b) { return a->number < b->number; });
  free.erase(std::unique(free.begin(), free.end()), free.end());
  phrase->isMemoizable = free.size() <= mostFreeVariables;
  if (phrase->isMemoizable)
    phrase->free = arena.copy(free);
  return phrase;
}

void PhraseReader::addTypeNames(const Type &type, std::vector<Binder *> &free) {
  checkStackDepth();
  switch (type.kind) {
  case syntax::TypeKind::Name:
    if (Binder **found = typeVariables.find(type.as<NameType>().name.symbol))
      if (*found && (*found)->varies)
        free.push_back(*found);
    for (const Type *argument : type.as<NameType>().arguments)
      addTypeNames(*argument, free);
    return;
  case syntax::TypeKind::Arrow:
    addTypeNames(*type.as<ArrowType>().param, free);
    return addTypeNames(*type.as<ArrowType>().result, free);
  case syntax::TypeKind::Meet:
    for (const Type *part : type.as<MeetType>().parts)
      addTypeNames(*part, free);
    return;
  case syntax::TypeKind::Quantified: {
    LocalScope scope(typeVariables);
    for (const syntax::Binder &group : type.as<QuantifiedType>().binders) {
      if (group.bound)
        addTypeNames(*group.bound, free);
      for (Name name : group.names)
        typeVariables.bind(name.symbol, nullptr);
    }
    return addTypeNames(*type.as<QuantifiedType>().body, free);
  }
  default:
    internalError("a type reached a calculus that lacks it");
  }
}

} // namespace subsume::pierce
