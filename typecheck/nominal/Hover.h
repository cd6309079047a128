// Types as `ask` prints them, and as an editor shows them over names.
#pragma once

#include "typecheck/nominal/tree/Context.h"

namespace subsume::nominal {

/// The members, joined by `&`, and then any conditions on their stages.
std::vector<std::string> describeMembers(Context &context, const Global &global,
                                         size_t width = 200);

/// These do nothing unless an editor is listening.
void noteGlobal(Context &context, const Global &global, Span span);
/// The names and the coercions of a typed tree.
void noteTerm(Context &context, const StagedTypes &staged, const Expr &expr);
void notePattern(Context &context, const StagedTypes &staged,
                 const Pattern &pattern);

} // namespace subsume::nominal
