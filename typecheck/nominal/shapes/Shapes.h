// The second pass: Hindley-Milner inference, with stages deleted, and with
// constructor subtyping also heads. It writes the types into the tree. Its
// errors have the class `type`.
#pragma once

#include "typecheck/nominal/tree/Context.h"

namespace subsume::nominal {

/// What two types must share to unify. A later pass then finds the heads of
/// Shapes.
enum class Unify : uint8_t { Types, Shapes };

/// The bindings of a `print` are not generalised, so that its type is closed.
void inferShapes(Context &context, Group &group, Unify what, bool generalises);
/// Unifies Shapes. `signature` has an arrow for each of the equation's
/// patterns.
void inferShapes(Context &context, Branch &equation, TypeId signature);

} // namespace subsume::nominal
