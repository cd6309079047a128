// The wording of the errors of ML inference, with hints for the usual causes.
#pragma once

#include "typecheck/nominal/shapes/Unifier.h"
#include "typecheck/nominal/tree/Context.h"

namespace subsume::nominal {

class ShapeErrors {
public:
  ShapeErrors(Context &context, Unifier &unifier)
      : context(context), unifier(unifier) {}

  /// `subject` is a phrase such as "the pattern `Z`".
  [[noreturn]] void mismatch(Span span, const std::string &subject,
                             NodeId actual, NodeId expected,
                             const Unifier::Clash &clash);
  /// The head has the type `function`, which takes only `taken` arguments.
  [[noreturn]] void tooManyArguments(const Spine<Expr> &call, size_t taken,
                                     NodeId function);
  [[noreturn]] void badOperand(const Expr &operation, NodeId operand);
  [[noreturn]] void badProjection(const Expr &projection, NodeId tuple);
  [[noreturn]] void wrongFieldCount(const Pattern &pattern);

private:
  std::string show(NodeId node);
  void addHints(NodeId actual, NodeId expected, std::vector<Note> &notes);
  void addVariableHint(NodeId node, std::vector<Note> &notes);

  Context &context;
  Unifier &unifier;
};

} // namespace subsume::nominal
