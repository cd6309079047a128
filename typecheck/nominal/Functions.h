// `fun` and `extend`: one set of equations with several types (Frade 9.1, 9.4
// and 9.6). Each new member is checked against each equation, old or new, that
// it can reach. An extension changes nothing for earlier callers, since the old
// equations cover the old members and no new equation overlaps them.
#pragma once

#include "typecheck/nominal/Passes.h"
#include "typecheck/nominal/emit/Output.h"

namespace subsume::nominal {

void declareFunctions(Context &context, const Passes &passes, Output &output,
                      const syntax::FunDecl &decl);

/// Adds the parts of a signature as members, over the generics of the first. An
/// error of class `overloading` unless all have one shape.
void addMembers(Context &context, Global &global,
                const std::vector<Annotations::Part> &parts);

} // namespace subsume::nominal
