#include "typecheck/nominal/heads/HeadConstraints.h"

#include "typecheck/nominal/heads/Fit.h"
#include "typecheck/nominal/matches/Matches.h"

namespace subsume::nominal {
namespace {

bool propagateTable(Solver &solver, const std::vector<Column> &columns) {
  std::vector<size_t> rows;
  for (size_t row = 0; row < columns[0].cells.size(); ++row)
    if (std::all_of(columns.begin(), columns.end(), [&](const Column &column) {
          return solver.allows(column.unknown, column.cells[row]);
        }))
      rows.push_back(row);
  for (const Column &column : columns) {
    Values left;
    for (size_t row : rows)
      left.push_back(column.cells[row]);
    std::sort(left.begin(), left.end());
    left.erase(std::unique(left.begin(), left.end()), left.end());
    if (!solver.restrict(column.unknown, solver.intern(left)))
      return false;
  }
  return true;
}

bool staysInFamilies(HeadTypes &heads, const Fit &fit) {
  for (const auto *parts : {&fit.waiting, &fit.dead})
    for (const Fit::Part &part : *parts)
      if (!heads.solver.restrict(
              part.type->mark.variable,
              heads.domainOf(relativesOf(heads.context, *part.pattern))))
        return false;
  return true;
}

bool meetsAnnotations(HeadTypes &heads, const Fit &fit) {
  bool holds = fit.undecidable.empty();
  for (const Fit::Bound &bound : fit.bounds)
    forEachBound(
        bound.type, bound.bound, [&](const Marked &lower, const Marked &upper) {
          holds =
              holds && heads.order(lower.mark.variable, upper.mark.variable);
        });
  return holds;
}

/// A head that no pattern tests matters only if its datatype may be empty.
bool mayBecomeEmpty(const HeadTypes &heads, const Marked *type) {
  for (Unknown head : unknownsIn(heads.solver, type)) {
    Domain domain = heads.solver.domainOf(head);
    if (domain == Domain::Anything)
      return true;
    for (Value value : heads.solver.valuesIn(domain))
      if (heads.context.datatypes[datatypeFor(value)].constructors.empty())
        return true;
  }
  return false;
}

} // namespace

Constraint orderConstraint(HeadTypes &heads, Unknown lower, Unknown upper) {
  return [&heads, lower, upper](Solver &) { return heads.order(lower, upper); };
}

Constraint tableConstraint(std::vector<Column> columns) {
  return [columns = std::move(columns)](Solver &solver) {
    return propagateTable(solver, columns);
  };
}

Constraint
fitConstraint(HeadTypes &heads, const Pattern &pattern, const Marked *scrutinee,
              Unknown isLive, bool isInCase,
              const std::unordered_map<const Local *, const Marked *> &locals) {
  return [=, &heads, &pattern, &locals](Solver &solver) {
    Fit fit(heads, pattern, scrutinee);
    if (isInCase && !staysInFamilies(heads, fit))
      return false;
    if (!fit.dead.empty())
      return solver.assign(isLive, Solver::dead);
    if (!fit.waiting.empty())
      return true;
    for (const Fit::Part &part : fit.parts)
      if (part.pattern->local &&
          !heads.equate(part.type, locals.at(part.pattern->local)))
        return false;
    return meetsAnnotations(heads, fit) && solver.assign(isLive, Solver::live);
  };
}

Constraint coverageConstraint(HeadTypes &heads, const Expr &match,
                              const Marked *scrutinee,
                              std::vector<Unknown> tested) {
  return [&heads, &match, scrutinee, tested = std::move(tested),
          covers = std::map<TypeId, bool>()](Solver &solver) mutable {
    for (Unknown head : tested)
      if (!solver.valueOf(head))
        return true;
    auto [known, isNew] = covers.try_emplace(heads.read(scrutinee));
    if (isNew)
      known->second = !coverageOf(heads.context, match, known->first).missing;
    return known->second || mayBecomeEmpty(heads, scrutinee);
  };
}

} // namespace subsume::nominal
