// The constraints on the heads of one declaration, or of one equation at one
// member, whose shapes are known (Frade, figures 8.4 and 9.2).
//
// A use of an overloaded name is a table of the heads of its members. A use of
// (sub) is an order between two heads at each position. A branch is a guard,
// which `fit` decides once the heads that its pattern tests are known.
#pragma once

#include "typecheck/nominal/heads/Copies.h"
#include "typecheck/nominal/heads/HeadTypes.h"

namespace subsume::nominal {

/// A group, or else an equation and the type of a member.
struct Subject {
  Group *group = nullptr;
  Branch *equation = nullptr;
  TypeId signature = topType;
  /// Without them, a type variable stands for one type in each use.
  std::shared_ptr<const Copies> copies;
};

class HeadProblem {
public:
  HeadProblem(Context &context, const Subject &subject, bool testsCoverage);

  HeadTypes heads;
  const Subject subject;

  struct TermHeads {
    const Marked *type = nullptr, *usedAt = nullptr;
    std::vector<const Marked *> typeArguments;
    /// The index of the member, if there are several.
    std::optional<Unknown> member;
    /// If it has a copy, the type of the original, with no heads at the
    /// variables that are split.
    const Marked *original = nullptr;
  };
  std::unordered_map<const Expr *, TermHeads> terms;
  const Copies::Copy *copyOf(const Expr &use) const {
    return subject.copies ? subject.copies->of(use) : nullptr;
  }
  std::vector<const Expr *> copiedUses;
  /// Of binders and of bindings.
  std::unordered_map<const Local *, const Marked *> locals;
  struct BranchHeads {
    Unknown isLive;
    const Marked *scrutinee;
    const Branch *enclosing;
  };
  std::unordered_map<const Branch *, BranchHeads> branches;

  /// The heads that patterns test, oldest `case` first.
  std::vector<Unknown> tested;
  /// For each use whose members place stages differently, which way it takes.
  std::vector<Unknown> placements;
  /// The heads that an order relates to each head.
  std::unordered_map<Unknown, std::vector<Unknown>> neighbours;

  /// What a constraint stands for, to explain its failure.
  struct Cause {
    enum class Kind : uint8_t { Member, Subsumption, Pattern, Coverage };
    Kind kind;
    const Expr *term = nullptr;
    const Marked *type = nullptr, *expected = nullptr;
    const Pattern *pattern = nullptr;
  };
  /// By the number of the constraint.
  std::vector<Cause> causes;

private:
  const Marked *infer(const Expr &expr);
  void check(const Expr &expr, const Marked *expected);
  const Marked *inferName(const Expr &use);
  const Marked *inferCopy(const Expr &use, BindingRef copy,
                          const Marked *original);
  const Marked *inferMembers(const Expr &use, TermHeads &term);
  const Marked *inferLambda(const Expr &lambda, const Marked *expected);
  void checkCase(const Expr &match, const Marked *expected);
  /// `match` is null for an equation.
  void bindBranch(const Branch &branch, const Marked *scrutinee,
                  const Expr *match);
  void checkBody(const Branch &branch, const Marked *expected);
  void bindPattern(const Pattern &pattern, const Marked *type, bool isExact,
                   std::vector<Unknown> &binderHeads);
  void inferGroup(const Group &group, bool needsHeaders);
  const Marked *headerOf(const Binding &binding);
  void subsume(const Expr &expr, const Marked *type, const Marked *expected);
  void order(const Expr &expr, const Marked *type, const Marked *expected);
  void add(Constraint constraint, std::vector<Unknown> unknowns,
           const Cause &cause);
  const Marked *open(TypeId shape) { return heads.open(shape, guard); }

  Context &context;
  const bool testsCoverage;
  /// The innermost branch around the term at hand, and its guard.
  const Branch *enclosing = nullptr;
  Unknown guard = Solver::always;
  std::unordered_map<const Local *, TypeList> generics;
};

/// The error for a constraint that cannot be added to the present domains.
Diagnostic explain(HeadTypes &heads, const HeadProblem::Cause &cause);

} // namespace subsume::nominal
