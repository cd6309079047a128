#include "typecheck/nominal/Heads.h"

#include "typecheck/nominal/Matches.h"

#include <fmt/core.h>

namespace subsume::nominal {
namespace {

constexpr size_t maxMinimalTypes = 256;

} // namespace

Heads::Heads(Context &context, Subject subject, bool testsCoverage)
    : context(context), problem(context, subject, testsCoverage),
      solver(problem.heads.solver), order(problem.tested) {
  order.insert(order.end(), problem.heads.choices.begin(),
               problem.heads.choices.end());
}

Heads::Heads(Context &context, Subject subject)
    : Heads(context, subject, true) {
  std::optional<Diagnostic> error = whyUnsolvable();
  if (!error)
    return;
  Heads lenient(context, subject, false);
  if (std::optional<Diagnostic> typeError = lenient.whyUnsolvable())
    throw CompileError(*typeError);
  if (error->errorClass == ErrorClass::Coverage)
    throw CompileError(*error);
  // Some `case` of this typing misses a value, or it would be a solution.
  lenient.solve();
  Typing typing = readTyping(lenient.problem);
  Reachability reachability(context);
  if (typing.group)
    reachability.add(*typing.group);
  else
    reachability.add(*typing.equation->body);
  internalError("a typing that covers was not found");
}

std::optional<Diagnostic> Heads::whyUnsolvable() {
  struct Failure {
    Diagnostic diagnostic;
    uint32_t guesses;
  };
  std::optional<Failure> earliest;
  solver.onFailure = [&](size_t constraint, uint32_t guesses) {
    if (!earliest || guesses < earliest->guesses)
      earliest = {explain(problem.heads, problem.causes[constraint]), guesses};
  };
  bool isSolvable = solver.propagate();
  if (isSolvable) {
    Solver::Trial trial(solver);
    isSolvable = solve();
  }
  solver.onFailure = nullptr;
  if (isSolvable)
    return std::nullopt;
  if (earliest->guesses > 0 &&
      earliest->diagnostic.errorClass == ErrorClass::Type)
    earliest->diagnostic.notes.push_back(
        {"that is under the first choice of datatypes for what is not "
         "annotated, and every other choice fails too"});
  return earliest->diagnostic;
}

/// A head that equals its neighbour needs no coercion.
std::vector<Value> Heads::candidatesFor(Unknown unknown) const {
  std::vector<Value> values = problem.heads.valuesOf(unknown);
  auto neighbours = problem.neighbours.find(unknown);
  if (neighbours == problem.neighbours.end())
    return values;
  std::set<Value> equal;
  for (Unknown neighbour : neighbours->second)
    if (std::optional<Value> value = solver.valueOf(neighbour))
      equal.insert(*value);
  std::vector<Value> ordered;
  for (bool wantsEqual : {true, false})
    for (Value value : values)
      if (equal.contains(value) == wantsEqual)
        ordered.push_back(value);
  return ordered;
}

bool Heads::solve() {
  return solver.solve(order,
                      [this](Unknown next) { return candidatesFor(next); });
}

/// A value that fails on its own would keep the search for minimal types from
/// pruning, at each of the other positions.
void Heads::dropHopelessValues(const std::vector<Unknown> &unknowns) {
  for (Unknown unknown : unknowns) {
    Values hopeful;
    for (Value value : problem.heads.valuesOf(unknown))
      if (Solver::Trial trial(solver);
          solver.assign(unknown, value) && solver.propagate())
        hopeful.push_back(value);
    std::sort(hopeful.begin(), hopeful.end());
    invariant(solver.restrict(unknown, solver.intern(hopeful)) &&
                  solver.propagate(),
              "a solvable problem lost its solutions");
  }
}

std::vector<TypeId> Heads::minimalTypes(const Binding &binding) {
  const Marked *header = problem.locals.at(binding.local);
  solver.resetBudget();
  if (unknownsIn(solver, header).size() > 1)
    dropHopelessValues(unknownsIn(solver, header));
  std::vector<Unknown> open = unknownsIn(solver, header);
  if (open.empty())
    return {problem.heads.read(header)};
  std::unordered_map<Unknown, bool> isPositive;
  forEachPosition(header, [&](const Marked &position, bool sign) {
    isPositive[position.mark.variable] = sign;
  });

  // Subtypes come first in this order, so each type that is recorded is
  // minimal.
  auto subtypesFirst = [&](Unknown head) {
    std::vector<Value> values = problem.heads.valuesOf(head);
    if (!isPositive[head])
      std::reverse(values.begin(), values.end());
    return values;
  };
  std::vector<TypeId> types;
  std::vector<std::vector<DatatypeId>> recorded;
  auto isAboveAll = [&](const std::vector<DatatypeId> &minimal) {
    for (size_t i = 0; i < open.size(); ++i)
      for (Value value : problem.heads.valuesOf(open[i]))
        if (!(isPositive[open[i]]
                  ? context.datatypes.isBelow(minimal[i], datatypeFor(value))
                  : context.datatypes.isBelow(datatypeFor(value), minimal[i])))
          return false;
    return true;
  };
  auto record = [&] {
    if (!solve())
      return false;
    types.push_back(problem.heads.read(header));
    recorded.emplace_back();
    for (Unknown head : open)
      recorded.back().push_back(datatypeFor(*solver.valueOf(head)));
    return types.size() > maxMinimalTypes;
  };
  if (solver.enumerate(open, subtypesFirst, record, [&] {
        return std::any_of(recorded.begin(), recorded.end(), isAboveAll);
      }))
    reject(ErrorClass::Limit, binding.local->span,
           fmt::format("{} has more than {} minimal types",
                       context.quote(*binding.local), maxMinimalTypes),
           {{"write the types of its parameters and of its result"}});
  return types;
}

bool Heads::findTyping(const std::function<bool(const Typing &)> &visit,
                       const Binding *binding, TypeId type) {
  solver.resetBudget();
  Solver::Trial trial(solver);
  if (binding && !(problem.heads.equate(problem.locals.at(binding->local),
                                        problem.heads.fixed(type)) &&
                   solver.propagate()))
    return false;
  std::vector<Unknown> branching;
  if (context.infersStages()) {
    branching = problem.tested;
    branching.insert(branching.end(), problem.placements.begin(),
                     problem.placements.end());
  }
  return solver.enumerate(
      branching, [this](Unknown next) { return problem.heads.valuesOf(next); },
      [&] { return solve() && visit(readTyping(problem)); });
}

bool Heads::canBeLive(const Branch &branch) {
  solver.resetBudget();
  Solver::Trial trial(solver);
  // A guard means something only inside branches that are live too.
  for (const Branch *next = &branch; next;
       next = problem.branches.at(next).enclosing)
    if (!solver.assign(problem.branches.at(next).isLive, Solver::live))
      return false;
  return solver.propagate() && solve();
}

} // namespace subsume::nominal
