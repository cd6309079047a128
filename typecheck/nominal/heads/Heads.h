// The pass of constructor subtyping: it finds a datatype for each position, a
// member for each use, and the live branches. It takes the place of Frade's
// inference of 8.5 and 9.5, and accepts exactly what the typing rules derive.
#pragma once

#include "typecheck/nominal/heads/HeadProblem.h"

namespace subsume::nominal {

/// A typed copy of a Subject.
struct Typing {
  Group *group = nullptr;
  /// Missing if the equation is dead at its member.
  std::optional<Branch> equation;
  bool hasDeadBranch = false;
};

class Heads {
public:
  using Visit = std::function<bool(const Typing &)>;

  /// It copies definitions only if it must. With no solution, an error of class
  /// `type` or `coverage`.
  static std::unique_ptr<Heads> of(Context &context, const Subject &subject);
  std::shared_ptr<const Copies> makeCopies(Copies::Aim aim) const;
  /// The same problem with them. Null if there are none, or no solution.
  std::unique_ptr<Heads> with(std::shared_ptr<const Copies> copies) const;
  bool hasCopies() const { return problem.subject.copies != nullptr; }

  /// Of a binding of the group, among the types that have a typing of which
  /// `counts` holds.
  std::vector<TypeId> minimalTypes(const Binding &binding,
                                   const Visit &counts = nullptr);

  /// Visits typings until `visit` gives true: one for each way to choose among
  /// the members and patterns that place stages differently. If a binding is
  /// given, they are those in which it has the type `type`.
  bool findTyping(const Visit &visit, const Binding *binding = nullptr,
                  TypeId type = topType);

  bool canBeLive(const Branch &branch);

private:
  Heads(Context &context, const Subject &subject, bool testsCoverage);
  /// The error of a problem that `whyUnsolvable` has refused.
  /// Nothing if that is a `case` of a copy that misses a value.
  std::optional<Diagnostic> refine(const Diagnostic &error);
  /// The error to report in place of one at `first` that copies remove.
  std::optional<Diagnostic> errorAfter(Span first) const;
  /// What to add to that error, if a header would remove it.
  std::string findAdvice() const;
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
