#include "typecheck/structural/BoundedRules.h"

#include "support/DeepStack.h"
#include "typecheck/structural/Bidirectional.h"

#include <fmt/core.h>

namespace subsume {

using core::Term;

const Term *BoundedRules::elaborate(Bidirectional &elaborator,
                                    const syntax::Expr &expr,
                                    Expected expected) {
  switch (expr.kind) {
  case syntax::ExprKind::TypeLambda: {
    const auto &lambda = expr.as<syntax::TypeLambdaExpr>();
    std::vector<Binder> binders;
    for (const syntax::Binder &group : lambda.binders)
      for (syntax::Name name : group.names)
        binders.push_back({name, &group});
    return typeLambda(elaborator, lambda, binders, expected);
  }
  case syntax::ExprKind::TypeApply:
    return typeApply(elaborator, expr.as<syntax::TypeApplyExpr>());
  case syntax::ExprKind::Pack:
    return pack(elaborator, expr.as<syntax::PackExpr>(), expected);
  case syntax::ExprKind::Unpack: {
    const auto &form = expr.as<syntax::UnpackExpr>();
    return unpack(elaborator, form, elaborator.synthesize(*form.package), 0,
                  expected);
  }
  default:
    return StructuralRules::elaborate(elaborator, expr, expected);
  }
}

EvidenceList BoundedRules::boundEvidence(TypeId variable) {
  if (!session.program.derivesCoercions())
    return {};
  return session.program.list(evidenceOf(variable));
}

CoercionList BoundedRules::requireWithin(Span span, TypeId instance,
                                         TypeId quantifier) {
  TypeId sub = instance, super = types.bound(quantifier);
  if (types.boundKind(quantifier) == BoundKind::Lower)
    std::swap(sub, super);
  try {
    require(span, sub, super);
  } catch (CompileError &error) {
    error.diagnostic.notes.push_back({fmt::format(
        "this type must be within the bound of {}", session.show(quantifier))});
    throw;
  }
  if (!session.program.derivesCoercions())
    return {};
  return session.program.list(evidenceFor(sub, super));
}

/// What the name of `variable` means: itself, unless its bound is an extreme.
static TypeId meaningOf(Session &session, syntax::Name name) {
  return session.typeNames.find(name.symbol)->type;
}

// T-TAbs
const Term *BoundedRules::typeLambda(Bidirectional &elaborator,
                                     const syntax::TypeLambdaExpr &expr,
                                     std::span<const Binder> binders,
                                     Expected expected) {
  checkStackDepth();
  if (binders.empty())
    return elaborator.elaborate(*expr.body, expected);
  syntax::Name name = binders[0].name;
  auto [boundKind, bound] = resolver().resolveBound(*binders[0].group);
  TypeId shape = expected ? buildAt(*expected) : topType;
  bool fits = types.is(shape, TypeKind::Forall) &&
              types.boundKind(shape) == boundKind &&
              types.bound(shape) == bound;

  LocalScope scope(session.typeNames);
  TypeId variable = resolver().bindBounded(name, boundKind, bound);
  Expected inner;
  if (fits)
    inner = types.instantiate(types.body(shape), meaningOf(session, name));
  const Term *body = typeLambda(elaborator, expr, binders.subspan(1), inner);
  if (!fits) {
    shape = types.quantifier(TypeKind::Forall, boundKind, bound,
                             types.abstract(body->type, {&variable, 1}));
    types.nameBinders(shape, {&name.symbol, 1});
  }
  core::Program &program = session.program;
  const Term *term = program.make(core::TypeLambda{{expr.span, shape},
                                                   program.list({variable}),
                                                   boundEvidence(variable),
                                                   body,
                                                   true});
  return expected ? elaborator.introduce(term, *expected) : term;
}

// T-TApp
const Term *BoundedRules::typeApply(Bidirectional &elaborator,
                                    const syntax::TypeApplyExpr &expr) {
  core::Program &program = session.program;
  const Term *term = elaborator.synthesize(*expr.function);
  for (const syntax::Type *written : expr.arguments) {
    TypeId argument = resolver().resolve(*written);
    TypeId forall = elaborator.exposeOrReject(
        *term, {.kind = TypeKind::Forall, .span = expr.function->span},
        "which takes no type argument")[0];
    term = elaborator.eliminate(term, forall);
    if (forall == botType)
      continue;
    CoercionList evidence = requireWithin(written->span, argument, forall);
    term = program.make(core::TypeApply{
        {expr.span, types.instantiate(types.body(forall), argument)},
        term,
        program.list({argument}),
        evidence,
        true});
  }
  return term;
}

// T-Pack
const Term *BoundedRules::pack(Bidirectional &elaborator,
                               const syntax::PackExpr &expr,
                               Expected expected) {
  TypeId hidden = resolver().resolve(*expr.hidden);
  if (!expected)
    reject(ErrorClass::Type, expr.span,
           "`pack` takes the package's type from the expected type, and there "
           "is none here",
           {{"write `(pack [T] e : exists X. ...)`"}});
  TypeId exists = buildAt(*expected);
  if (!types.is(exists, TypeKind::Exists))
    reject(ErrorClass::Type, expr.span,
           fmt::format("`pack` makes an `exists`, but {} is expected",
                       session.show(*expected)));
  CoercionList evidence = requireWithin(expr.hidden->span, hidden, exists);
  const Term *contents = elaborator.check(
      *expr.operand, types.instantiate(types.body(exists), hidden));
  return elaborator.introduce(
      session.program.make(
          core::Pack{{expr.span, exists}, hidden, evidence, contents}),
      *expected);
}

// T-Unpack, once for each name from `index` on.
const Term *BoundedRules::unpack(Bidirectional &elaborator,
                                 const syntax::UnpackExpr &expr,
                                 const Term *package, size_t index,
                                 Expected expected) {
  checkStackDepth();
  core::Program &program = session.program;
  TypeId exists = elaborator.exposeOrReject(
      *package, {.kind = TypeKind::Exists, .span = expr.package->span},
      "which is no package")[0];
  package = elaborator.eliminate(package, exists);
  bool isAbsurd = exists == botType;

  LocalScope typeScope(session.typeNames), termScope(elaborator.variables);
  syntax::Name name = expr.typeNames[index];
  TypeId hidden = isAbsurd
                      ? resolver().bindBounded(name, BoundKind::Upper, botType)
                      : resolver().bindBounded(name, types.boundKind(exists),
                                               types.bound(exists));
  TypeId inside = isAbsurd ? botType
                           : types.instantiate(types.body(exists),
                                               meaningOf(session, name));
  bool isLast = index + 1 == expr.typeNames.size();
  core::VariableId contents =
      isLast ? elaborator.bind(expr.name, inside)
             : program.declare({Symbol(), inside, expr.name.span});
  const Term *body =
      isLast ? elaborator.elaborate(*expr.body, expected)
             : unpack(elaborator, expr,
                      program.reference(expr.package->span, contents),
                      index + 1, expected);
  if (types.mentions(body->type, hidden))
    reject(ErrorClass::Type, expr.body->span,
           fmt::format("this has type {}, so the hidden type {} would escape "
                       "from `unpack`",
                       session.show(body->type), session.show(hidden)),
           {{"annotate it with a supertype that does not mention it"}});
  if (isAbsurd)
    return elaborator.subsume(
        elaborator.absurd(package, program.let(contents, package, body)),
        body->type);
  return program.make(core::Unpack{{expr.span, body->type},
                                   package,
                                   hidden,
                                   boundEvidence(hidden),
                                   contents,
                                   body});
}

} // namespace subsume
