#include "typecheck/nominal/tree/Tree.h"

namespace subsume::nominal {

const Expr &unannotated(const Expr &expr) {
  const Expr *inner = &expr;
  while (inner->kind == ExprKind::Annotated)
    inner = inner->parts[0];
  return *inner;
}

const Pattern &unannotated(const Pattern &pattern) {
  const Pattern *inner = &pattern;
  while (inner->kind == PatternKind::Annotated)
    inner = inner->parts[0];
  return *inner;
}

std::vector<const Expr *> leadingLambdas(const Binding &binding) {
  std::vector<const Expr *> lambdas;
  for (const Expr *next = &unannotated(*binding.value);
       next->kind == ExprKind::Lambda; next = &unannotated(*next->parts[0]))
    lambdas.push_back(next);
  return lambdas;
}

void forEachChild(const Expr &expr, const std::function<void(Expr &)> &visit) {
  if (expr.group)
    for (const Binding &binding : expr.group->bindings)
      visit(*binding.value);
  for (Expr *part : expr.parts)
    visit(*part);
  for (const Branch &branch : expr.branches)
    visit(*branch.body);
}

} // namespace subsume::nominal
