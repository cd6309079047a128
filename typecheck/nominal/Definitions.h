// The row of passes for a `def`, and for a term that stands alone: shapes, then
// heads or coverage, then the guard or stages. The first that fails gives the
// class of the error.
#pragma once

#include "typecheck/nominal/Passes.h"
#include "typecheck/nominal/matches/Matches.h"

namespace subsume::nominal {

/// Without constructor subtyping, the tree of shapes is the only typing.
Definition checkOnlyTyping(Context &context, const Passes &passes, Group &group,
                           Purpose purpose);
/// With it, each minimal type has one. This is in DefinitionsWithHeads.cpp.
Definition checkMinimalTypes(Context &context, const Passes &passes,
                             Group &group, Purpose purpose);

// What the two rows share.

/// Makes the globals of a group whose shapes are known, with no members yet.
Definition beginDefinition(Context &context, Group &group);
void addMember(Definition &definition, size_t binding, size_t typing,
               const StageScheme &stages);
/// Gives the warnings, and tells the editor.
void reportDefinition(Context &context, const Definition &definition,
                      Reachability &reachability,
                      const std::function<bool(const Branch &)> &canBeLive);

} // namespace subsume::nominal
