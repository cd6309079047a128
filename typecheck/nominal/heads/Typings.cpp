// A solution of the constraints on heads, read back as a typed tree.

#include "support/DeepStack.h"
#include "support/Restore.h"
#include "typecheck/nominal/heads/Fit.h"
#include "typecheck/nominal/heads/Heads.h"

namespace subsume::nominal {
namespace {

class TypingReader {
public:
  explicit TypingReader(HeadProblem &problem)
      : problem(problem), heads(problem.heads), arena(heads.context.arena),
        types(heads.context.types, [this](const Marked &position,
                                          TypeList arguments) {
          return heads.context.types.data(*heads.headAt(position), arguments);
        }) {}

  bool hasDeadBranch = false;

  Group *read(const Group &original) {
    Group *group = arena.make(original);
    group->bindings = arena.copy<Binding>(original.bindings);
    for (Binding &binding : group->bindings) {
      binding.type = types.read(problem.locals.at(binding.local));
      binding.value = read(*binding.value);
    }
    return group;
  }

  std::optional<Branch> read(Branch &original) {
    const HeadProblem::BranchHeads &branch = problem.branches.at(&original);
    if (heads.solver.valueOf(branch.isLive) != Solver::live) {
      hasDeadBranch = true;
      return std::nullopt;
    }
    original.isLive = true;
    Fit fit(heads, *original.pattern, branch.scrutinee);
    const Fit::Part *next = fit.parts.data();
    Pattern *pattern = read(next);
    return Branch{pattern, read(*original.body)};
  }

private:
  /// Consumes a pattern's parts, which `fit` lists in preorder.
  Pattern *read(const Fit::Part *&next) {
    checkStackDepth();
    const Fit::Part &part = *next++;
    Pattern *pattern = arena.make(*part.pattern);
    pattern->type = types.read(part.type);
    pattern->narrows = part.narrows;
    pattern->parts = arena.copy<Pattern *>(pattern->parts);
    for (Pattern *&inner : pattern->parts)
      inner = read(next);
    return pattern;
  }

  Expr *read(const Expr &original) {
    checkStackDepth();
    const HeadProblem::TermHeads &term = problem.terms.at(&original);
    Expr *expr = arena.make(original);
    expr->type = types.read(term.type);
    if (term.usedAt)
      expr->usedAt = types.read(term.usedAt);
    if (term.member)
      expr->index = *heads.solver.valueOf(*term.member);
    expr->typeArguments = arena.copy<TypeId>(original.typeArguments);
    for (size_t i = 0; i < term.typeArguments.size(); ++i)
      expr->typeArguments[i] = types.read(term.typeArguments[i]);
    if (original.group)
      expr->group = read(*original.group);
    if (const Copies::Copy *copy = problem.copyOf(original)) {
      Restore outer(hasDeadBranch);
      expr->copy = {read(*copy->copy.group), copy->copy.index};
    }
    expr->parts = arena.copy<Expr *>(original.parts);
    for (Expr *&part : expr->parts)
      part = read(*part);
    std::vector<Branch> live;
    for (Branch &branch : original.branches)
      if (std::optional<Branch> typed = read(branch))
        live.push_back(*typed);
    expr->branches = arena.copy(live);
    return expr;
  }

  HeadProblem &problem;
  HeadTypes &heads;
  Arena &arena;
  MarkReader types;
};

} // namespace

Typing readTyping(HeadProblem &problem) {
  TypingReader reader(problem);
  Typing typing;
  if (problem.subject.group)
    typing.group = reader.read(*problem.subject.group);
  else
    typing.equation = reader.read(*problem.subject.equation);
  typing.hasDeadBranch = reader.hasDeadBranch;
  return typing;
}

} // namespace subsume::nominal
