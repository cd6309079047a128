// `pack` and `unpack`, as the terms that they abbreviate (§6.2):
//
//   pack [As] e                let x = e in /\r. \k. k [As] x
//   unpack [as] x = e in b     e [R] (/\K. \x. b)
//
// For `sigma`, they have `k ! [As]` and `block K`.
#include "support/DeepStack.h"
#include "typecheck/fcc/Explain.h"
#include "typecheck/fcc/Terms.h"

#include <fmt/core.h>

namespace subsume::fcc {

const core::Term *QuantifierTerms::pack(const syntax::PackExpr &expr,
                                        TypeList arguments, TypeId expected) {
  checkStackDepth();
  Span span = expr.span;
  TypeId package = forms.unfoldFully(expected);
  if (!forms.isPackage(package))
    reject(ErrorClass::Type, span,
           fmt::format("`pack` hides a type in an `exists` or a `sigma`, but "
                       "{} is expected",
                       session.show(expected)));
  // The block and the contents do not depend on the result.
  TypeId binder = forms.continuationOf(package, topType);
  TypeList own =
      takeArguments(forms, expr.hidden->span, binder, arguments, package);
  std::vector<CoercionId> evidence =
      prover.proveAt(expr.hidden->span, binder, own, prover.forTerms());
  TypeId contentsType = types.param(forms.bodyAt(binder, own));
  if (!arguments.empty() && !forms.isPackage(forms.unfoldFully(contentsType)))
    reject(ErrorClass::Type, expr.hidden->span,
           fmt::format("too many types: {} holds {}, which hides no more",
                       session.show(package), session.show(contentsType)));
  const core::Term *contents =
      arguments.empty() ? elaborator.check(*expr.operand, contentsType)
                        : pack(expr, arguments, contentsType);

  Opening result(prover.context, package);
  core::VariableId value = program.declare({Symbol("x"), contentsType, span});
  core::VariableId continuation = program.declare(
      {Symbol("k"), forms.continuationOf(package, result.variables[0]), span});
  const core::Term *use =
      call(span,
           instance(span, program.reference(span, continuation), own, evidence),
           program.reference(span, value));
  const core::Term *closure = typeLambda(
      span, package, result, program.lambda(span, continuation, use));
  return elaborator.introduce(program.let(value, contents, closure), expected);
}

const core::Term *QuantifierTerms::unpack(const syntax::UnpackExpr &expr,
                                          const core::Term *package,
                                          syntax::List<syntax::Name> names,
                                          Expected expected) {
  checkStackDepth();
  Span span = expr.span;
  package = exposePackage(expr, package, names.size());
  TypeId binder = forms.continuationOf(package->type, topType);
  uint32_t arity = forms.arityOf(binder);
  if (names.size() < arity)
    reject(ErrorClass::Type, names.back().span,
           fmt::format("{} hides {} in one block, but is given {} for them",
                       session.show(package->type), counted(arity, "type"),
                       counted(names.size(), "name")));
  if (forms.isForall(binder))
    prover.solve(expr.package->span, binder, "sigma", Prover::Wanted::Answer);

  NamedOpening opening(session, resolver, prover.context, binder,
                       names.first(arity));
  LocalScope scope(elaborator.variables);
  TypeId contentsType = types.param(forms.bodyAt(binder, opening.variables));
  bool isLast = names.size() == arity;
  core::VariableId contents =
      isLast ? elaborator.bind(expr.name, contentsType)
             : program.declare({Symbol("p"), contentsType, span});
  const core::Term *body =
      isLast ? elaborator.elaborate(*expr.body, expected)
             : unpack(expr, program.reference(expr.package->span, contents),
                      names.subspan(arity), expected);
  if (std::optional<size_t> escaping = opening.variableIn(body->type))
    reject(ErrorClass::Type, expr.body->span,
           fmt::format("this has type {}, but the hidden type {} cannot leave "
                       "its `unpack`",
                       session.show(body->type),
                       session.show(opening.variables[*escaping])),
           {{"write a type for the result that does not mention it"}});

  TypeId result = opening.outside(body->type);
  if (!expected && !forms.isForall(binder) && !opening.propositions.empty())
    prover.noteEscape(result);
  const core::Term *continuation =
      typeLambda(span, forms.continuationOf(package->type, result), opening,
                 program.lambda(span, contents, body));
  return call(span, instance(span, package, {&result, 1}, {}), continuation);
}

const core::Term *QuantifierTerms::exposePackage(const syntax::UnpackExpr &expr,
                                                 const core::Term *term,
                                                 size_t spareNames) {
  std::optional<Prover::Exposure> exposure = prover.expose(
      term->span, term->type,
      [&](TypeId type) { return forms.isPackage(type); }, prover.forTerms());
  if (exposure)
    return program.coerce(term, exposure->coercion, exposure->type);
  if (spareNames == expr.typeNames.size())
    reject(ErrorClass::Type, term->span,
           fmt::format("this has type {}, which is no `exists` or `sigma`",
                       session.show(term->type)));
  reject(ErrorClass::Type, expr.typeNames.last(spareNames).front().span,
         fmt::format("this name is left over: the package holds {}, which "
                     "hides no more types",
                     session.show(term->type)));
}

const core::Term *QuantifierTerms::call(Span span, const core::Term *function,
                                        const core::Term *argument) {
  return program.make(
      core::Apply{{span, types.result(function->type)}, function, argument});
}

} // namespace subsume::fcc
