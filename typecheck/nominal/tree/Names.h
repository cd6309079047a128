// The first pass: syntax to the checker's own tree, with every name resolved.
// Its errors have the classes `scope`, `calculus` and `recursion`.
#pragma once

#include "typecheck/nominal/tree/Context.h"

namespace subsume::nominal {

/// One Group, or one for each binding of a `rec` that uses none of its names.
std::vector<Group *> resolveDefinition(Context &context,
                                       const syntax::DefDecl &decl);
Expr *resolveExpr(Context &context, const syntax::Expr &expr);
Equation resolveEquation(Context &context, const syntax::Equation &equation);

/// `it = value`, or `it : header = value` under these rigid stages.
Group *groupFor(Context &context, Expr *value,
                std::optional<TypeId> header = {}, TypeList stages = {});

} // namespace subsume::nominal
