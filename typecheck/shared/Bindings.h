// Bindings with parameters, as plain terms and types.
#pragma once

#include "frontend/Syntax.h"
#include "support/Arena.h"

namespace subsume {

/// `f [X] (x : A) : T = e` is `f = /\X. \(x : A). (e : T)`.
const syntax::Expr &rightSideOf(const syntax::Binding &binding, Arena &arena);

/// The same without the annotation `T`, to check against headerOf().
const syntax::Expr &bareRightSideOf(const syntax::Binding &binding,
                                    Arena &arena);

/// `forall X. A -> T` for that binding; null unless all of it is written.
const syntax::Type *headerOf(const syntax::Binding &binding, Arena &arena);

/// As headerOf(), or an error of class `type` at the part that is missing.
const syntax::Type &requireHeader(const syntax::Binding &binding, Arena &arena);

/// An error of class `recursion` unless each right side is a function, or a
/// value in which each use of the group stands under a `\` or a `block`.
void requireRecursiveValues(syntax::List<syntax::Binding> group);

} // namespace subsume
