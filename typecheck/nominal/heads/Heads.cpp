#include "typecheck/nominal/heads/Heads.h"

#include <fmt/core.h>

namespace subsume::nominal {
namespace {

constexpr size_t maxMinimalTypes = 256;

/// The state of a search for the minimal types of one header. Subtypes are
/// tried first, so each type that is recorded is minimal.
class MinimalTypes {
public:
  MinimalTypes(HeadTypes &heads, const Marked *header)
      : open(unknownsIn(heads.solver, header)), heads(heads),
        datatypes(heads.context.datatypes), header(header) {
    forEachPosition(header, [&](const Marked &position, bool sign) {
      isPositive[position.mark.variable] = sign;
    });
    for (Unknown head : open)
      initial.push_back(heads.solver.domainOf(head));
  }

  const std::vector<Unknown> open;
  struct Found {
    std::vector<DatatypeId> heads;
    TypeId type;
  };
  std::vector<Found> found;

  std::vector<Value> subtypesFirst(Unknown head) const {
    std::vector<Value> values = heads.valuesOf(head);
    if (!isPositive.at(head))
      std::reverse(values.begin(), values.end());
    return values;
  }

  /// Takes the solver's solution, and tells whether the search is over.
  bool record() {
    found.push_back({{}, heads.read(header)});
    for (Unknown head : open)
      found.back().heads.push_back(datatypeFor(*heads.solver.valueOf(head)));
    return found.size() > maxMinimalTypes ||
           isBelowAll(found.back(), [&](size_t i) { return initial[i]; });
  }

  bool leavesOnlySupertypes() const {
    return std::any_of(found.begin(), found.end(), [&](const Found &minimal) {
      return isBelowAll(
          minimal, [&](size_t i) { return heads.solver.domainOf(open[i]); });
    });
  }

  /// From small datatypes to large, whatever their signs.
  std::vector<TypeId> inReadingOrder() {
    std::sort(found.begin(), found.end(), [&](const Found &a, const Found &b) {
      auto [one, other] =
          std::mismatch(a.heads.begin(), a.heads.end(), b.heads.begin());
      return one != a.heads.end() && datatypes.comesBefore(*one, *other);
    });
    std::vector<TypeId> types;
    types.reserve(found.size());
    for (const Found &minimal : found)
      types.push_back(minimal.type);
    return types;
  }

private:
  template <typename DomainAt>
  bool isBelowAll(const Found &minimal, DomainAt domainAt) const {
    for (size_t i = 0; i < open.size(); ++i) {
      if (domainAt(i) == Domain::Anything)
        return false;
      for (Value value : heads.solver.valuesIn(domainAt(i)))
        if (!(isPositive.at(open[i])
                  ? datatypes.isBelow(minimal.heads[i], datatypeFor(value))
                  : datatypes.isBelow(datatypeFor(value), minimal.heads[i])))
          return false;
    }
    return true;
  }

  HeadTypes &heads;
  const Datatypes &datatypes;
  const Marked *header;
  std::unordered_map<Unknown, bool> isPositive;
  std::vector<Domain> initial;
};

} // namespace

Heads::Heads(Context &context, const Subject &subject, bool testsCoverage)
    : context(context), problem(context, subject, testsCoverage),
      solver(problem.heads.solver), order(problem.tested) {
  order.insert(order.end(), problem.heads.choices.begin(),
               problem.heads.choices.end());
}

std::unique_ptr<Heads> Heads::of(Context &context, const Subject &subject) {
  std::unique_ptr<Heads> heads(new Heads(context, subject, true));
  std::optional<Diagnostic> error = heads->whyUnsolvable();
  if (!error)
    return heads;
  if (auto wider = heads->with(heads->makeCopies(Copies::Aim::Typing)))
    return wider;
  std::optional<Diagnostic> refined = heads->refine(*error);
  invariant(refined.has_value(), "a typing that covers was not found");
  if (std::optional<Diagnostic> later = heads->errorAfter(refined->span))
    refined = later;
  refined->message += heads->findAdvice();
  throw CompileError(*refined);
}

std::unique_ptr<Heads> Heads::with(std::shared_ptr<const Copies> copies) const {
  if (copies->isEmpty())
    return nullptr;
  Subject subject = problem.subject;
  subject.copies = std::move(copies);
  try {
    std::unique_ptr<Heads> wider(new Heads(context, subject, true));
    return wider->whyUnsolvable() ? nullptr : std::move(wider);
  } catch (const CompileError &) {
    return nullptr; // A limit, which the subject did not reach by itself.
  }
}

std::shared_ptr<const Copies> Heads::makeCopies(Copies::Aim aim) const {
  return std::make_shared<Copies>(context, problem.subject.group,
                                  problem.subject.equation, aim);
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

std::vector<TypeId> Heads::minimalTypes(const Binding &binding,
                                        const Visit &counts) {
  const Marked *header = problem.locals.at(binding.local);
  solver.resetBudget();
  if (unknownsIn(solver, header).size() > 1)
    dropHopelessValues(unknownsIn(solver, header));
  if (unknownsIn(solver, header).empty())
    return {problem.heads.read(header)};
  MinimalTypes minimal(problem.heads, header);
  solver.enumerate(
      minimal.open, [&](Unknown head) { return minimal.subtypesFirst(head); },
      [&] {
        return (counts ? findTyping(counts) : solve()) && minimal.record();
      },
      [&] { return minimal.leavesOnlySupertypes(); });
  if (minimal.found.size() > maxMinimalTypes)
    reject(ErrorClass::Limit, binding.local->span,
           fmt::format("{} has more than {} minimal types",
                       context.quote(*binding.local), maxMinimalTypes),
           {{"write the types of its parameters and of its result"}});
  return minimal.inReadingOrder();
}

bool Heads::findTyping(const Visit &visit, const Binding *binding,
                       TypeId type) {
  solver.resetBudget();
  Solver::Trial trial(solver);
  if (binding && !(problem.heads.equate(problem.locals.at(binding->local),
                                        problem.heads.fixed(type)) &&
                   solver.propagate()))
    return false;
  std::vector<Unknown> branching;
  if (context.rules.hasStages) {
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
