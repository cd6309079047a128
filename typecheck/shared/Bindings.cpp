#include "typecheck/shared/Bindings.h"

#include <fmt/core.h>

namespace subsume {
namespace {

using namespace syntax;

template <typename Form> Form nodeAt(Span span) {
  Form node{};
  node.kind = Form::formKind;
  node.span = span;
  return node;
}

const Expr &underParams(const Binding &binding, const Expr *body,
                        Arena &arena) {
  for (size_t i = binding.params.size(); i-- > 0;) {
    const Param &param = binding.params[i];
    Span span = param.span.to(binding.body->span);
    if (param.kind == ParamKind::Types) {
      auto lambda = nodeAt<TypeLambdaExpr>(span);
      lambda.binders = {param.binder, 1};
      lambda.body = body;
      body = arena.make(lambda);
    } else {
      auto lambda = nodeAt<LambdaExpr>(span);
      lambda.params = {&param, 1};
      lambda.body = body;
      body = arena.make(lambda);
    }
  }
  return *body;
}

const Type *typeOf(const Param &param, Arena &arena) {
  if (param.kind != ParamKind::Unit)
    return param.type;
  // The empty name means Unit even where the user has shadowed `Unit`.
  auto unit = nodeAt<NameType>(param.span);
  unit.name = {Symbol(), param.span};
  return arena.make(unit);
}

} // namespace

const Expr &rightSideOf(const Binding &binding, Arena &arena) {
  if (!binding.result)
    return bareRightSideOf(binding, arena);
  auto annotated = nodeAt<AnnotatedExpr>(binding.body->span);
  annotated.expr = binding.body;
  annotated.type = binding.result;
  return underParams(binding, arena.make(annotated), arena);
}

const Expr &bareRightSideOf(const Binding &binding, Arena &arena) {
  return underParams(binding, binding.body, arena);
}

const Type *headerOf(const Binding &binding, Arena &arena) {
  const Type *header = binding.result;
  for (size_t i = binding.params.size(); header && i-- > 0;) {
    const Param &param = binding.params[i];
    Span span = param.span.to(binding.result->span);
    if (param.kind == ParamKind::Types) {
      auto quantified = nodeAt<QuantifiedType>(span);
      quantified.quantifier = Quantifier::Forall;
      quantified.binders = {param.binder, 1};
      quantified.body = header;
      header = arena.make(quantified);
    } else {
      auto arrow = nodeAt<ArrowType>(span);
      arrow.param = typeOf(param, arena);
      arrow.result = header;
      header = arrow.param ? arena.make(arrow) : nullptr;
    }
  }
  return header;
}

const Type &requireHeader(const Binding &binding, Arena &arena) {
  if (const Type *header = headerOf(binding, arena))
    return *header;
  std::string name = backquoted(binding.name.symbol.text());
  for (const Param &param : binding.params)
    if (param.kind == ParamKind::Variable && !param.type)
      reject(ErrorClass::Type, param.span,
             fmt::format("the recursive {} needs the type of its parameter {}",
                         name, backquoted(param.name.symbol.text())),
             {{fmt::format("write `({} : T)`", param.name.symbol.text())}});
  reject(ErrorClass::Type, binding.name.span,
         fmt::format("the recursive {} needs its result type", name),
         {{"write `: T` before the `=`"}});
}

} // namespace subsume
