// The pass of constructor subtyping: it finds a datatype for each position, a
// member for each use, and the live branches. It takes the place of Frade's
// inference of 8.5 and 9.5, and accepts exactly what the typing rules derive.
#pragma once

#include "typecheck/nominal/HeadProblem.h"

namespace subsume::nominal {

/// A typed copy of a Subject.
struct Typing {
  Group *group = nullptr;
  /// Missing if the equation is dead at its member.
  std::optional<Branch> equation;
};

class Heads {
public:
  /// With no solution, an error of class `type` or `coverage`.
  Heads(Context &context, Subject subject);

  /// Of a binding of the group, a subtype before its supertypes.
  std::vector<TypeId> minimalTypes(const Binding &binding);

  /// Visits typings until `visit` gives true: one for each way to choose among
  /// the members and patterns that place stages differently. If a binding is
  /// given, they are those in which it has the type `type`.
  bool findTyping(const std::function<bool(const Typing &)> &visit,
                  const Binding *binding = nullptr, TypeId type = topType);

  bool canBeLive(const Branch &branch);

private:
  Heads(Context &context, Subject subject, bool testsCoverage);
  /// The reason, if there is no solution.
  std::optional<Diagnostic> whyUnsolvable();
  bool solve();
  std::vector<Value> candidatesFor(Unknown unknown) const;
  void dropHopelessValues(const std::vector<Unknown> &unknowns);

  Context &context;
  HeadProblem problem;
  Solver &solver;
  std::vector<Unknown> order;
};

/// The typing that the problem's solver holds now. It marks the branches of the
/// original tree that are live in it.
Typing readTyping(HeadProblem &problem);

} // namespace subsume::nominal
