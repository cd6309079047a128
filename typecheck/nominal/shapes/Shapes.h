// The second pass: Hindley-Milner inference, with stages deleted, and with
// constructor subtyping also heads. It writes the types into the tree. Its
// errors have the class `type`.
#pragma once

#include "typecheck/nominal/tree/Context.h"

namespace subsume::nominal {

/// The bindings of a `print` are not generalised, so that its type is closed.
void inferShapes(Context &context, Group &group, bool generalises = true);
/// `signature` has an arrow for each of the equation's patterns.
void inferShapes(Context &context, Branch &equation, TypeId signature);

} // namespace subsume::nominal
