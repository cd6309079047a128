// `if` and `case`. An expected type goes into every branch; without one, the
// whole has an upper bound of the branches' types.

#include "ir/core/TypePrinter.h"
#include "typecheck/structural/Patterns.h"

#include <fmt/core.h>
#include <unordered_set>

namespace subsume {
namespace {

using core::Term;

/// Bot and `[]` have no values, so they need no branch.
bool isEmpty(StructuralRules &rules, const TypeStore &types,
             const Term &subject) {
  std::vector<TypeId> views = rules.expose(
      subject.type, {.kind = TypeKind::Variant, .span = subject.span});
  return std::any_of(views.begin(), views.end(),
                     [&](TypeId view) { return types.operands(view).empty(); });
}

/// For a warning, which is not worth an error if the search runs out of fuel.
bool isKnownEmpty(StructuralRules &rules, const TypeStore &types,
                  const Term &subject) {
  try {
    return isEmpty(rules, types, subject);
  } catch (const CompileError &) {
    return false;
  }
}

/// Rejects a missing value, and warns of each branch that no value takes.
void checkBranches(Session &session, StructuralRules &rules,
                   PatternChecker &patterns, Span span, const Term &subject,
                   const std::vector<CheckedPattern> &checked) {
  std::vector<std::vector<const core::Pattern *>> rows;
  for (const CheckedPattern &branch : checked)
    if (!branch.isDead)
      rows.push_back({branch.pattern});
  Coverage coverage =
      checkCoverage(session.types, patterns, {&subject.type, 1}, rows, span);
  bool hasNoValue = coverage.missing
                        ? isEmpty(rules, session.types, subject)
                        : isKnownEmpty(rules, session.types, subject);
  if (coverage.missing && !hasNoValue) {
    std::vector<Note> notes{
        {fmt::format("the value has type {}", session.show(subject.type))}};
    for (const CheckedPattern &branch : checked)
      if (branch.isDead && notes.size() == 1)
        notes.push_back({"this branch does not count: that type lacks its tag",
                         branch.pattern->span});
    reject(ErrorClass::Coverage, span,
           fmt::format("no pattern matches `{}`", coverage.missing->front()),
           std::move(notes));
  }
  size_t row = 0;
  for (const CheckedPattern &branch : checked) {
    if (branch.isDead)
      continue;
    auto warn = [&](const std::string &why) {
      session.warn(ErrorClass::Coverage, branch.pattern->span,
                   "this branch is never taken: " + why);
    };
    if (hasNoValue)
      warn(session.show(subject.type) + " has no values");
    else if (branch.isAbsurd)
      warn("it looks into a `Bot`, which has no values; `_` covers one");
    else if (!coverage.isReachable[row])
      warn("no value is left for it");
    ++row;
  }
}

/// Warns where the branches test different parts of a merge, so that one value
/// may match literals that seem to exclude each other. `merge` has no pattern
/// with several parts.
void warnOfMixedTests(Session &session,
                      const std::vector<core::Branch> &branches) {
  const core::Pattern *first = nullptr;
  for (const core::Branch &branch : branches) {
    const core::Pattern *test = branch.pattern;
    while (test->kind == core::PatternKind::Coerce)
      test = test->parts[0];
    if (test->kind != core::PatternKind::Literal)
      continue;
    first = first ? first : test;
    if (test->type != first->type)
      return session.warn(
          ErrorClass::Disjointness, test->span,
          fmt::format("this pattern tests the {} of a merge, and an earlier "
                      "one its {}",
                      session.show(test->type), session.show(first->type)),
          {{"a value may match both, and then takes this branch", first->span},
           {fmt::format(
               "to test one part at a time, write `case (... : {}) of`",
               showType(session.types, first->type))}});
  }
}

} // namespace

TypeId Bidirectional::upperBound(Span span, core::TermList branches) {
  if (branches.empty())
    return session.calculus.hasBot ? botType : topType;
  std::vector<const Term *> distinct;
  std::unordered_set<TypeId> seen;
  for (const Term *branch : branches)
    if (seen.insert(branch->type).second)
      distinct.push_back(branch);
  // A question that runs out of fuel matters only if no branch is known to be
  // above the others.
  const Term *doubtedBelow = nullptr, *doubtedAbove = nullptr;
  for (const Term *candidate : distinct) {
    const Term *undecided = nullptr;
    if (std::any_of(distinct.begin(), distinct.end(), [&](const Term *other) {
          Answer answer = other == candidate
                              ? Answer::Yes
                              : rules->decide(other->type, candidate->type);
          undecided = answer == Answer::Unknown ? other : undecided;
          return answer == Answer::No;
        }))
      continue;
    if (!undecided)
      return candidate->type;
    doubtedBelow = undecided;
    doubtedAbove = candidate;
  }
  if (doubtedBelow)
    rules->require(doubtedBelow->span, doubtedBelow->type, doubtedAbove->type);

  TypeId bound = distinct[0]->type;
  for (size_t i = 1; i < distinct.size(); ++i) {
    if (std::optional<TypeId> joined =
            rules->join(span, bound, distinct[i]->type)) {
      bound = *joined;
    } else if (rules->holds(span, bound, distinct[i]->type)) {
      bound = distinct[i]->type;
    } else if (!rules->holds(span, distinct[i]->type, bound) ||
               i + 1 == distinct.size()) {
      reject(
          ErrorClass::Type, distinct[i]->span,
          fmt::format("this branch has type {} and an earlier one {}, and no "
                      "branch is above all the others",
                      session.show(distinct[i]->type), session.show(bound)),
          {{fmt::format("calculus `{}` computes no joins: write the type of "
                        "the whole, as in `(... : T)`",
                        session.calculus.name)}});
    }
  }
  return bound;
}

const Term *Bidirectional::conditional(const syntax::IfExpr &expr,
                                       Expected expected) {
  const Term *condition = check(*expr.condition, boolType);
  const Term *branches[] = {elaborate(*expr.thenBranch, expected),
                            elaborate(*expr.elseBranch, expected)};
  TypeId type = expected ? *expected : upperBound(expr.span, branches);
  if (!expected)
    for (const Term *&branch : branches)
      branch = subsume(branch, type);
  return program.make(
      core::If{{expr.span, type}, condition, branches[0], branches[1]});
}

const Term *Bidirectional::match(Span span, const syntax::Expr &subjectExpr,
                                 syntax::List<syntax::Branch> written,
                                 Expected expected) {
  const Term *subject = synthesize(subjectExpr);
  PatternChecker patterns(*this, *rules);
  std::vector<CheckedPattern> checked;
  std::vector<const Term *> bodies;
  std::vector<core::Branch> branches, all;
  for (const syntax::Branch &branch : written) {
    LocalScope scope(variables);
    checked.push_back(patterns.check(*branch.pattern, subject->type));
    const CheckedPattern &pattern = checked.back();
    if (pattern.isDead && !rules->typesDeadBranches())
      continue;
    bodies.push_back(elaborate(*branch.body, expected));
    all.push_back({pattern.pattern, bodies.back()});
    if (!pattern.isDead && !pattern.isAbsurd)
      branches.push_back(all.back());
  }
  TypeId type = expected ? *expected : upperBound(span, bodies);
  if (!expected)
    for (core::Branch &branch : branches)
      branch.body = subsume(branch.body, type);
  checkBranches(session, *rules, patterns, span, *subject, checked);
  if (rules->hasMerges())
    warnOfMixedTests(session, branches);
  const Term *whole =
      program.make(core::Case{{span, type}, subject, program.list(branches)});
  if (all.size() > branches.size())
    leftOut.terms[whole] =
        program.make(core::Case{{span, type}, subject, program.list(all)});
  return whole;
}

} // namespace subsume
