// The last pass: a tree to typed core.
//
// With explicit coercions the tree is typed, and each (sub) becomes a coercion.
// With erased ones it may be the tree of shapes, which serves all its typings
// at once; a branch that is dead in all of them is left out.
#pragma once

#include "typecheck/nominal/emit/Upcasts.h"

namespace subsume::nominal {

class Emitter {
public:
  Emitter(Context &context, Upcasts &upcasts, bool isTyped,
          const StagedTypes *staged = nullptr);

  std::vector<core::Binding> emit(const Group &group);
  const core::Term *emit(const Expr &expr, bool isTail = false);

private:
  const core::Term *emitForm(const Expr &expr, bool isTail);
  const core::Term *emitGlobal(const Expr &use);
  const core::Term *emitCall(const Expr &expr, bool isTail);
  const core::Term *emitLambda(const Expr &lambda);
  const core::Term *emitLet(const Expr &let, bool isTail);
  const core::Term *emitCopy(const Expr &use);
  const core::Term *emitCase(const Expr &match, bool isTail);
  const core::Term *emitLogical(const Expr &expr, bool isTail);
  const core::Term *construct(const Expr &use, Span span,
                              const std::vector<const core::Term *> &fields);
  core::TermList emitParts(const Expr &expr);
  const core::Pattern *emit(const Pattern &pattern);
  const core::Pattern *emitTyped(const Pattern &pattern, core::Pattern form);
  core::VariableId declare(const Local *local, TypeId type,
                           TypeList generics = {});

  Context &context;
  core::Program &program;
  Upcasts &upcasts;
  const bool isTyped;
  /// Null unless going to a later stage rebuilds a value.
  const StagedTypes *const staged;
  std::unordered_map<const Local *, core::VariableId> variables;
  /// The calls in tail position so far, in the function at hand.
  size_t tailCalls = 0;
};

} // namespace subsume::nominal
