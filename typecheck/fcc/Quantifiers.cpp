// `/\` and `e [As]`, which are erased, and `block` and `e ! [As]`, which are
// not (TermBlock, TermUnblock).
#include "support/DeepStack.h"
#include "typecheck/fcc/Explain.h"
#include "typecheck/fcc/Terms.h"

#include <fmt/core.h>

namespace subsume::fcc {

const core::Term *QuantifierTerms::elaborate(const syntax::Expr &expr,
                                             Expected expected) {
  switch (expr.kind) {
  case syntax::ExprKind::TypeLambda: {
    const auto &lambda = expr.as<syntax::TypeLambdaExpr>();
    return abstraction(
        {expr.span, TypeKind::BlockForall, lambda.binders, lambda.body},
        expected);
  }
  case syntax::ExprKind::Block: {
    const auto &block = expr.as<syntax::BlockExpr>();
    return abstraction({expr.span, TypeKind::Pi, block.binders, block.body},
                       expected);
  }
  case syntax::ExprKind::TypeApply:
    return typeApply(expr.as<syntax::TypeApplyExpr>());
  case syntax::ExprKind::Force:
    return force(expr.as<syntax::ForceExpr>());
  case syntax::ExprKind::Pack: {
    const auto &term = expr.as<syntax::PackExpr>();
    std::vector<TypeId> hidden = resolver.resolveArguments({&term.hidden, 1});
    if (!expected)
      reject(ErrorClass::Type, expr.span,
             "`pack` needs to be told the type of the package",
             {{"annotate it, as in `(pack [Int] 1 : exists a. a)`"}});
    return pack(term, hidden, *expected);
  }
  case syntax::ExprKind::Unpack: {
    const auto &term = expr.as<syntax::UnpackExpr>();
    requireDistinct(term.typeNames, "type variable");
    return unpack(term, elaborator.synthesize(*term.package), term.typeNames,
                  expected);
  }
  default:
    internalError("a term reached a calculus that lacks it");
  }
}

const core::Term *QuantifierTerms::abstraction(Abstraction term,
                                               Expected expected) {
  checkStackDepth();
  if (term.binders.empty())
    return elaborator.elaborate(*term.body, expected);
  const syntax::Binder &written = term.binders.front();
  term.binders = term.binders.subspan(1);
  TypeId binder = resolver.resolveBinder(written);
  Expected pushed = pushedInto(term.kind, binder, expected);
  if (pushed && forms.propositionsOf(binder).empty())
    binder = *pushed;

  // Explicitly, the body waits for its evidence. The trial run on a solution
  // makes it fail or loop now, if the erased body would.
  std::optional<CoercionList> trial;
  if (term.kind == TypeKind::BlockForall) {
    std::vector<CoercionId> solution =
        prover.solve(written.span, binder, "block", prover.forTerms());
    if (!solution.empty() && !isValue(*term.body))
      trial = program.list(solution);
  }

  const core::Term *result = nullptr;
  {
    NamedOpening opening(session, resolver, prover.context, binder,
                         written.names);
    const core::Term *body = abstraction(
        term, pushed ? forms.bodyAt(*pushed, opening.variables) : Expected());
    TypeId type =
        pushed ? *pushed
               : forms.bind(term.kind, types.blockOf(binder),
                            types.abstract(body->type, opening.variables),
                            symbolsOf(written.names));
    result = typeLambda(term.span, type, opening, body, trial);
  }
  if (pushed)
    return elaborator.introduce(result, *expected);
  return expected ? elaborator.subsume(result, *expected) : result;
}

Expected QuantifierTerms::pushedInto(TypeKind kind, TypeId written,
                                     Expected expected) {
  if (!expected)
    return std::nullopt;
  TypeId type = forms.unfoldFully(*expected);
  if (!types.is(type, kind) || forms.arityOf(type) != forms.arityOf(written))
    return std::nullopt;
  if (forms.propositionsOf(written).empty() ||
      forms.identical(types.blockOf(written), types.blockOf(type)))
    return type;
  return std::nullopt;
}

bool QuantifierTerms::isValue(const syntax::Expr &expr) {
  using enum syntax::ExprKind;
  checkStackDepth();
  switch (expr.kind) {
  case Literal:
  case Variable:
  case Constructor:
  case Lambda:
  case Block:
    return true;
  case Annotated:
    return isValue(*expr.as<syntax::AnnotatedExpr>().expr);
  case Pack:
    return isValue(*expr.as<syntax::PackExpr>().operand);
  case TypeLambda: {
    if (auto known = valueAbstractions.find(&expr);
        known != valueAbstractions.end())
      return known->second;
    bool answer = isValue(*expr.as<syntax::TypeLambdaExpr>().body);
    return valueAbstractions[&expr] = answer;
  }
  case Tuple: {
    auto components = expr.as<syntax::TupleExpr>().components;
    return std::all_of(
        components.begin(), components.end(),
        [&](const syntax::Expr *part) { return isValue(*part); });
  }
  case Record: {
    auto fields = expr.as<syntax::RecordExpr>().fields;
    return std::all_of(
        fields.begin(), fields.end(),
        [&](const syntax::FieldValue &field) { return isValue(*field.value); });
  }
  case Apply: {
    const auto &apply = expr.as<syntax::ApplyExpr>();
    const syntax::Expr &head = *apply.function;
    return (head.kind == Constructor ||
            (head.kind == Apply && isValue(head))) &&
           isValue(*apply.argument);
  }
  default:
    return false;
  }
}

const core::Term *
QuantifierTerms::typeApply(const syntax::TypeApplyExpr &expr) {
  const core::Term *term = elaborator.synthesize(*expr.function);
  std::vector<TypeId> all = resolver.resolveArguments(expr.arguments);
  for (TypeList rest = all; !rest.empty();) {
    Shape shape{.kind = TypeKind::BlockForall, .span = term->span};
    std::string complaint =
        rest.size() == all.size()
            ? "which takes no type argument"
            : fmt::format("which takes no more types, and {} left over",
                          rest.size() == 1 ? "one is" : "some are");
    TypeId binder = elaborator.exposeOrReject(*term, shape, complaint).front();
    term = elaborator.eliminate(term, binder);
    if (binder == botType)
      break;
    TypeList arguments = takeArguments(forms, expr.span, binder, rest, binder);
    term = instance(
        expr.span, term, arguments,
        prover.proveAt(expr.span, binder, arguments, prover.forTerms()));
  }
  return term;
}

const core::Term *QuantifierTerms::force(const syntax::ForceExpr &expr) {
  const core::Term *term = elaborator.synthesize(*expr.function);
  std::vector<TypeId> arguments =
      resolver.resolveArguments({&expr.argument, 1});
  Shape shape{.kind = TypeKind::Pi, .span = term->span};
  TypeId binder =
      elaborator
          .exposeOrReject(*term, shape, "which is no `pi` for `!` to open")
          .front();
  term = elaborator.eliminate(term, binder);
  if (binder == botType)
    return elaborator.absurd(
        term, program.make(
                  core::TypeApply{{expr.span, botType}, term, {}, {}, true}));
  if (arguments.size() != forms.arityOf(binder))
    reject(ErrorClass::Type, expr.argument->span,
           fmt::format("the block of {} takes {}, but is given {}",
                       session.show(binder),
                       counted(forms.arityOf(binder), "type"),
                       arguments.size()),
           {{"each `!` opens exactly one block"}});
  return instance(
      expr.span, term, arguments,
      prover.proveAt(expr.span, binder, arguments, prover.forTerms()));
}

const core::Term *
QuantifierTerms::typeLambda(Span span, TypeId type, const Opening &opening,
                            const core::Term *body,
                            std::optional<CoercionList> trial) {
  return program.make(core::TypeLambda{{span, type},
                                       program.list(opening.variables),
                                       program.list(opening.evidence),
                                       body,
                                       types.is(type, TypeKind::Pi),
                                       trial});
}

const core::Term *
QuantifierTerms::instance(Span span, const core::Term *operand,
                          TypeList arguments,
                          const std::vector<CoercionId> &evidence) {
  return program.make(core::TypeApply{
      {span, forms.bodyAt(operand->type, arguments)},
      operand,
      program.list(std::vector(arguments.begin(), arguments.end())),
      program.list(evidence),
      types.is(operand->type, TypeKind::Pi)});
}

} // namespace subsume::fcc
