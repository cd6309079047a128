#include "typecheck/nominal/heads/HeadProblem.h"

#include "support/DeepStack.h"
#include "support/Restore.h"
#include "typecheck/nominal/heads/HeadConstraints.h"

#include <numeric>

namespace subsume::nominal {
namespace {

/// Lays the members of a name over each other. Where their heads differ, the
/// result has an unknown, and the table a column.
class MemberTable {
public:
  MemberTable(HeadTypes &heads, Unknown guard, const Instance &instance)
      : heads(heads), types(heads.context.types), guard(guard),
        instance(instance) {}

  const Marked *overlay(const std::vector<TypeId> &members) {
    checkStackDepth();
    if (areAllEqual(members))
      return heads.fixed(members[0], instance);
    const Marked *&result = done[members];
    if (result && heads.context.facts.isLarge(members[0]))
      return result;
    Mark mark;
    if (types.is(members[0], TypeKind::Data))
      mark.variable = headOf(members);
    std::vector<const Marked *> parts;
    for (size_t i = 0; i < types.operands(members[0]).size(); ++i) {
      std::vector<TypeId> operands;
      operands.reserve(members.size());
      for (TypeId member : members)
        operands.push_back(types.operands(member)[i]);
      parts.push_back(overlay(operands));
    }
    return result = heads.marks.node(members[0], parts, mark);
  }

  std::vector<Column> columns;

private:
  template <typename T> static bool areAllEqual(const std::vector<T> &items) {
    return std::equal(items.begin() + 1, items.end(), items.begin());
  }

  Unknown headOf(const std::vector<TypeId> &members) {
    std::vector<Value> cells;
    cells.reserve(members.size());
    for (TypeId member : members)
      cells.push_back(valueFor(heads.context.facts.headOf(member)));
    if (areAllEqual(cells))
      return heads.solver.constant(cells[0]);
    columns.push_back({heads.addHead(types.operands(members[0]).size(), guard),
                       std::move(cells)});
    return columns.back().unknown;
  }

  HeadTypes &heads;
  const TypeStore &types;
  Unknown guard;
  Instance instance;
  std::map<std::vector<TypeId>, const Marked *> done;
};

/// For each member, the first one that places its stages in the same way.
std::vector<Value> placementsOf(const Global &global) {
  std::vector<Value> cells;
  std::unordered_map<uint32_t, Value> firstWith;
  for (const Member &member : global.members)
    cells.push_back(
        member.stages.placement == 0
            ? cells.size()
            : firstWith.emplace(member.stages.placement, cells.size())
                  .first->second);
  return cells;
}

} // namespace

HeadProblem::HeadProblem(Context &context, const Subject &subject,
                         bool testsCoverage)
    : heads(context), subject(subject), context(context),
      testsCoverage(testsCoverage) {
  if (subject.group) {
    // The search for minimal types wants an unknown at each position.
    inferGroup(*subject.group, true);
    return;
  }
  const Marked *rest = heads.fixed(subject.signature);
  std::vector<const Marked *> params;
  for (; params.size() < subject.equation->pattern->parts.size();
       rest = heads.marks.part(rest, 1))
    params.push_back(heads.marks.part(rest, 0));
  bindBranch(*subject.equation, heads.marks.tuple(params), nullptr);
  checkBody(*subject.equation, rest);
}

void HeadProblem::add(Constraint constraint, std::vector<Unknown> unknowns,
                      const Cause &cause) {
  constexpr size_t maxConstraints = 4'000'000;
  if (causes.size() == maxConstraints)
    rejectHugeTypes();
  heads.solver.add(std::move(constraint), guard, std::move(unknowns));
  causes.push_back(cause);
}

/// (sub)
void HeadProblem::subsume(const Expr &expr, const Marked *type,
                          const Marked *expected) {
  terms[&expr].usedAt = expected;
  order(expr, type, expected);
}

void HeadProblem::order(const Expr &expr, const Marked *type,
                        const Marked *expected) {
  forEachBound(type, expected, [&](const Marked &below, const Marked &above) {
    Unknown lower = below.mark.variable, upper = above.mark.variable;
    if (lower == upper)
      return;
    neighbours[lower].push_back(upper);
    neighbours[upper].push_back(lower);
    add(orderConstraint(heads, lower, upper), {lower, upper},
        {Cause::Kind::Subsumption, &expr, type, expected});
  });
}

/// (name) and (cons)
const Marked *HeadProblem::inferMembers(const Expr &use, TermHeads &term) {
  const Global &global = *use.global;
  std::vector<TypeId> members;
  members.reserve(global.members.size());
  for (const Member &member : global.members)
    members.push_back(member.type);
  MemberTable table(heads, guard, {global.generics, term.typeArguments});
  const Marked *type = table.overlay(members);
  if (members.size() == 1)
    return type;

  std::vector<Value> rows(members.size());
  std::iota(rows.begin(), rows.end(), 0);
  term.member = heads.addChoice(Domain::Anything, guard);
  table.columns.push_back({*term.member, std::move(rows)});
  if (context.rules.hasStages) {
    placements.push_back(heads.addChoice(Domain::Anything, guard));
    table.columns.push_back({placements.back(), placementsOf(global)});
  }
  std::vector<Unknown> unknowns;
  for (const Column &column : table.columns)
    unknowns.push_back(column.unknown);
  add(tableConstraint(std::move(table.columns)), std::move(unknowns),
      {Cause::Kind::Member, &use, type});
  return type;
}

/// A copy has the heads of its original wherever that has any. So a use still
/// picks a member, and erased code can call the original.
const Marked *HeadProblem::inferCopy(const Expr &use, BindingRef copy,
                                     const Marked *original) {
  size_t testedBefore = tested.size(), placementsBefore = placements.size();
  inferGroup(*copy.group, true);
  // Stages are inferred on the original, so these choices do not affect them.
  tested.resize(testedBefore);
  placements.resize(placementsBefore);

  TermHeads &term = terms[&use];
  const Marked *type = heads.marks.substitute(
      locals.at(copy->local),
      {copyOf(use)->original->generics, term.typeArguments});
  term.original = original;
  copiedUses.push_back(&use);
  if (subject.copies->aim != Copies::Aim::Advice) {
    order(use, original, type);
    order(use, type, original);
  }
  return type;
}

const Marked *HeadProblem::inferName(const Expr &use) {
  TermHeads &term = terms[&use];
  const Copies::Copy *copy = copyOf(use);
  for (size_t i = 0; i < use.typeArguments.size(); ++i)
    term.typeArguments.push_back(
        copy && copy->split.contains(copy->original->generics[i])
            ? heads.marks.leaf(use.typeArguments[i])
            : open(use.typeArguments[i]));
  if (use.local && term.typeArguments.empty())
    return locals.at(use.local);
  const Marked *type = use.global
                           ? inferMembers(use, term)
                           : heads.marks.substitute(
                                 locals.at(use.local),
                                 {generics.at(use.local), term.typeArguments});
  return copy ? inferCopy(use, copy->copy, type) : type;
}

/// (abs)
const Marked *HeadProblem::inferLambda(const Expr &lambda,
                                       const Marked *expected) {
  const Marked *param = lambda.annotation ? heads.fixed(*lambda.annotation)
                        : expected        ? heads.marks.part(expected, 0)
                                   : open(context.types.param(lambda.type));
  locals[lambda.local] = param;
  if (!expected)
    return heads.marks.arrow(param, infer(*lambda.parts[0]));
  const Marked *result = heads.marks.part(expected, 1);
  const Marked *type = heads.marks.arrow(param, result);
  subsume(lambda, type, expected);
  check(*lambda.parts[0], result);
  return type;
}

/// Below a constructor, `type` is right only at the datatype's arguments, so a
/// variable there gets unknowns of its own, which `fit` will fix.
void HeadProblem::bindPattern(const Pattern &pattern, const Marked *type,
                              bool isExact, std::vector<Unknown> &binderHeads) {
  checkStackDepth();
  if (pattern.local) {
    locals[pattern.local] = isExact ? type : open(pattern.type);
    for (Unknown head : unknownsIn(heads.solver, locals[pattern.local]))
      binderHeads.push_back(head);
  } else if (pattern.kind == PatternKind::Tuple) {
    for (size_t i = 0; i < pattern.parts.size(); ++i)
      bindPattern(*pattern.parts[i], heads.marks.part(type, i), isExact,
                  binderHeads);
  } else if (pattern.annotation || pattern.constructor) {
    if (type->isPosition && !heads.headAt(*type))
      tested.push_back(type->mark.variable);
    std::vector<const Marked *> parts{type};
    if (const Global *constructor = pattern.constructor)
      parts = heads.fieldsOf(
          *context.datatypes.find(constructor->members[0].datatype,
                                  constructor->name),
          *type);
    for (size_t i = 0; i < parts.size(); ++i)
      bindPattern(*pattern.parts[i], parts[i], isExact && !type->isPosition,
                  binderHeads);
  }
}

void HeadProblem::bindBranch(const Branch &branch, const Marked *scrutinee,
                             const Expr *match) {
  Unknown isLive = heads.solver.addUnknown(
      heads.solver.intern({Solver::dead, Solver::live}));
  branches[&branch] = {isLive, scrutinee, enclosing};
  std::vector<Unknown> unknowns = unknownsIn(heads.solver, scrutinee);
  unknowns.push_back(isLive);
  {
    Restore outer(guard);
    guard = isLive;
    bindPattern(*branch.pattern, scrutinee, true, unknowns);
  }
  add(fitConstraint(heads, *branch.pattern, scrutinee, isLive, match != nullptr,
                    locals),
      std::move(unknowns),
      {Cause::Kind::Pattern, match, scrutinee, nullptr, branch.pattern});
}

void HeadProblem::checkBody(const Branch &branch, const Marked *expected) {
  Restore outer(guard);
  Restore outerBranch(enclosing);
  guard = branches.at(&branch).isLive;
  enclosing = &branch;
  check(*branch.body, expected);
}

/// (case)
void HeadProblem::checkCase(const Expr &match, const Marked *expected) {
  const Marked *scrutinee = infer(*match.parts[0]);
  size_t firstTested = tested.size();
  for (const Branch &branch : match.branches)
    bindBranch(branch, scrutinee, &match);
  if (match.branches.empty() && scrutinee->isPosition)
    tested.push_back(scrutinee->mark.variable);
  if (testsCoverage)
    add(coverageConstraint(heads, match, scrutinee,
                           {tested.begin() + firstTested, tested.end()}),
        unknownsIn(heads.solver, scrutinee),
        {Cause::Kind::Coverage, &match, scrutinee});
  for (const Branch &branch : match.branches)
    checkBody(branch, expected);
}

const Marked *HeadProblem::headerOf(const Binding &binding) {
  std::vector<const Marked *> params;
  const Expr *rest = binding.value;
  for (; params.size() < binding.headerParams; rest = rest->parts[0])
    params.push_back(rest->annotation ? heads.fixed(*rest->annotation)
                                      : open(context.types.param(rest->type)));
  const Marked *type =
      binding.writesResult ? heads.fixed(*rest->annotation) : open(rest->type);
  for (; !params.empty(); params.pop_back())
    type = heads.marks.arrow(params.back(), type);
  return type;
}

void HeadProblem::inferGroup(const Group &group, bool needsHeaders) {
  needsHeaders |= group.isRecursive;
  for (const Binding &binding : group.bindings) {
    generics[binding.local] = binding.generics;
    const Marked *type =
        needsHeaders ? headerOf(binding) : infer(*binding.value);
    locals[binding.local] = type;
  }
  if (needsHeaders)
    for (const Binding &binding : group.bindings)
      check(*binding.value, locals.at(binding.local));
}

const Marked *HeadProblem::infer(const Expr &expr) {
  checkStackDepth();
  const Marked *type = nullptr;
  switch (expr.kind) {
  case ExprKind::Local:
  case ExprKind::Global:
    type = inferName(expr);
    break;
  case ExprKind::Annotated:
    type = heads.fixed(*expr.annotation);
    check(*expr.parts[0], type);
    break;
  case ExprKind::Tuple: {
    std::vector<const Marked *> components;
    for (const Expr *component : expr.parts)
      components.push_back(infer(*component));
    type = heads.marks.tuple(components);
    break;
  }
  case ExprKind::Project:
    type = heads.marks.part(infer(*expr.parts[0]), expr.index);
    break;
  case ExprKind::Apply: { // (app)
    const Marked *function = infer(*expr.parts[0]);
    check(*expr.parts[1], heads.marks.part(function, 0));
    type = heads.marks.part(function, 1);
    break;
  }
  case ExprKind::Lambda:
    type = inferLambda(expr, nullptr);
    break;
  case ExprKind::Let:
    inferGroup(*expr.group, false);
    type = infer(*expr.parts[0]);
    break;
  case ExprKind::If:
  case ExprKind::Case:
    type = open(expr.type);
    check(expr, type);
    break;
  case ExprKind::Literal:
  case ExprKind::And:
  case ExprKind::Or:
  case ExprKind::Operation:
    for (const Expr *operand : expr.parts)
      infer(*operand);
    type = heads.marks.leaf(expr.type);
    break;
  }
  return terms[&expr].type = type;
}

void HeadProblem::check(const Expr &expr, const Marked *expected) {
  checkStackDepth();
  const Marked *type = expected;
  switch (expr.kind) {
  case ExprKind::Lambda:
    type = inferLambda(expr, expected);
    break;
  case ExprKind::Tuple:
    for (size_t i = 0; i < expr.parts.size(); ++i)
      check(*expr.parts[i], heads.marks.part(expected, i));
    break;
  case ExprKind::Let:
    inferGroup(*expr.group, false);
    check(*expr.parts[0], expected);
    break;
  case ExprKind::If:
    infer(*expr.parts[0]);
    check(*expr.parts[1], expected);
    check(*expr.parts[2], expected);
    break;
  case ExprKind::Case:
    checkCase(expr, expected);
    break;
  default:
    return subsume(expr, infer(expr), expected);
  }
  terms[&expr].type = type;
}

} // namespace subsume::nominal
