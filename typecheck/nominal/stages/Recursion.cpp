// Rule (rec): if the recursive uses have the type F(i), the body must have
// F(i+1), where one parameter has the stage i and i is otherwise positive.
//
// Each member gets two decorated copies of its type: X for its recursive uses,
// and Y for its parameters and result. The bodies are generated once. A choice
// of decreasing parameters then only links the two copies, on a copy of the
// graph. At first each positive position with no written stage is *starred*, a
// guess that the argument bounds it, and the stars that fail are removed. A
// search also removes those that hold, where a constant bounds the position.

#include "support/DeepStack.h"
#include "typecheck/nominal/stages/Stages.h"

#include <fmt/core.h>
#include <unordered_set>

namespace subsume::nominal {
namespace {

class Recursion {
public:
  Recursion(StageInference &inference, Group &group);
  std::vector<StageScheme> infer();
  std::vector<GroupStages> inferEveryWay();

private:
  /// A position in the type of a member. Its number gives its two variables.
  struct Place {
    std::optional<Mark> written;
    bool isPositive;
    uint32_t member;
  };
  struct Function {
    const Marked *recursiveType;
    std::vector<const Expr *> lambdas;
    /// The place of each parameter that has a datatype.
    std::map<uint32_t, uint32_t> paramPlaces;
  };
  /// What became of one choice.
  struct Trial {
    Choice choice;
    /// The rigid stages that are `i`.
    std::unordered_set<uint32_t> merged;
    std::vector<bool> isStarred;
    std::vector<Edge> edges;
    /// For each place, its stage in the function's final type.
    std::vector<Mark> stages;
    size_t badCalls = 0;
    std::optional<Diagnostic> error;

    /// The user knows `i` by a name that was merged with it.
    uint32_t nameOfI() const {
      return *std::min_element(merged.begin(), merged.end());
    }
    size_t stars() const {
      return std::count(isStarred.begin(), isStarred.end(), true);
    }
  };

  uint32_t xOf(uint32_t place) const { return firstX + place; }
  uint32_t yOf(uint32_t place) const { return firstX + places.size() + place; }
  uint32_t chosenPlace(const Choice &choice, uint32_t member) const {
    return functions[member].paramPlaces.at(choice[member]);
  }
  bool isChosen(const Choice &choice, uint32_t place) const {
    return chosenPlace(choice, places[place].member) == place;
  }

  void addFunction(const Binding &binding);
  std::vector<Demand> findDemands() const;
  Trial choose();
  std::vector<Trial> everyTrial();
  void addTrials(Trial trial, std::set<std::vector<bool>> &seen,
                 std::vector<Trial> &passed);
  Trial attempt(const Choice &choice, std::vector<bool> isStarred = {});
  std::vector<StageScheme> schemesFor(const Trial &trial);
  void mergeRigidStages(Trial &trial) const;
  void link(Trial &trial) const;
  StageGraph solve(const Trial &trial) const;
  Mark stageInHeader(const Trial &trial, const StageGraph &solution,
                     uint32_t place) const;
  void judge(Trial &trial, const StageGraph &solution);
  Diagnostic badCall(const Trial &trial, const StageGraph &solution,
                     const Edge &edge, uint32_t callee) const;
  uint32_t memberAround(const Expr *term, uint32_t otherwise) const;
  std::vector<Edge> forAnySize(const Trial &trial) const;

  StageInference &inference;
  Context &context;
  Group &group;
  StageInference::Frame frame;
  uint32_t i, firstX;
  std::vector<Place> places;
  std::vector<Function> functions;
  Options options;
  std::vector<Edge> bodies;
};

Recursion::Recursion(StageInference &inference, Group &group)
    : inference(inference), context(inference.context), group(group),
      frame(inference.enter(group.rigidStages)), i(inference.fresh()),
      firstX(i + 1) {
  for (const Binding &binding : group.bindings)
    addFunction(binding);
  inference.fresh(2 * places.size());
  for (size_t m = 0; m < functions.size(); ++m)
    inference.checkBody(
        group.bindings[m],
        inference.marks.remark(
            functions[m].recursiveType,
            [&](Mark x, bool) -> Mark { return {yOf(x.variable - firstX)}; }));
  bodies = inference.leave(frame);
}

void Recursion::addFunction(const Binding &binding) {
  Marks &marks = inference.marks;
  auto member = static_cast<uint32_t>(functions.size());
  auto addPlace = [&](Mark stage, bool isPositive) -> Mark {
    places.push_back({stage, isPositive, member});
    if (stage.variable == StageInference::unwritten)
      places.back().written.reset();
    return {xOf(places.size() - 1)};
  };
  // Each parameter is copied alone, so that none shares a node with another.
  Function function{.lambdas = leadingLambdas(binding)};
  const Marked *rest = inference.headerOf(binding);
  std::vector<const Marked *> params;
  options.emplace_back();
  for (uint32_t k = 0; k < function.lambdas.size(); ++k) {
    params.push_back(marks.remark(marks.part(rest, 0), addPlace, {}, false));
    rest = marks.part(rest, 1);
    if (params[k]->isPosition) {
      function.paramPlaces[k] = params[k]->mark.variable - firstX;
      options.back().push_back(k);
    }
  }
  if (options.back().empty())
    rejectWithoutChoice(context, binding);
  function.recursiveType = marks.remark(rest, addPlace);
  for (; !params.empty(); params.pop_back())
    function.recursiveType = marks.arrow(params.back(), function.recursiveType);
  inference.bind(binding.local, {function.recursiveType});
  functions.push_back(std::move(function));
}

/// If a parameter's size reaches a decreasing argument, that parameter must
/// decrease too, and the size must have shrunk on the way.
std::vector<Demand> Recursion::findDemands() const {
  StageGraph graph(bodies,
                   [&](uint32_t stage) { return stage < yOf(places.size()); });
  std::unordered_map<uint32_t, std::pair<uint32_t, uint32_t>> paramOf;
  std::vector<Demand> demands;
  for (uint32_t m = 0; m < functions.size(); ++m)
    for (auto [k, place] : functions[m].paramPlaces) {
      paramOf[xOf(place)] = {m, k};
      if (graph.lowerBound(xOf(place)))
        demands.push_back({m, k, m, {}});
    }
  auto isArgument = [&](uint32_t stage) { return paramOf.contains(stage); };
  for (uint32_t m = 0; m < functions.size(); ++m)
    for (auto [k, place] : functions[m].paramPlaces)
      for (const Edge &path : graph.pathsFrom(yOf(place), isArgument))
        demands.push_back({paramOf[path.to].first, paramOf[path.to].second, m,
                           path.weight < 0 ? Values{k} : Values{}});
  return demands;
}

void Recursion::mergeRigidStages(Trial &trial) const {
  std::unordered_set<uint32_t> unfit;
  for (uint32_t p = 0; p < places.size(); ++p) {
    const Place &place = places[p];
    if (!place.written || !frame.isRigid(place.written->variable))
      continue;
    uint32_t stage = place.written->variable;
    bool fits = places[chosenPlace(trial.choice, place.member)].written ==
                    Mark{stage} &&
                (place.isPositive || isChosen(trial.choice, p));
    (fits ? trial.merged : unfit).insert(stage);
  }
  for (uint32_t stage : unfit)
    trial.merged.erase(stage);
}

void Recursion::link(Trial &trial) const {
  trial.edges = bodies;
  auto below = [&](Mark lower, Mark upper) {
    if (upper.variable != infiniteStage)
      trial.edges.push_back({lower.variable, upper.variable,
                             lower.offset - upper.offset, upper.offset});
  };
  auto equal = [&](Mark one, Mark other) {
    below(one, other);
    below(other, one);
  };
  for (uint32_t p = 0; p < places.size(); ++p) {
    Mark x{xOf(p)}, y{yOf(p)};
    if (isChosen(trial.choice, p)) {
      below({i, 1}, y);
    } else if (std::optional<Mark> stage = places[p].written) {
      equal(x, *stage);
      stage->offset += trial.merged.contains(stage->variable);
      equal(y, *stage);
    } else if (trial.isStarred[p]) {
      below({i}, x);
      below(y, {x.variable, 1});
    } else {
      equal(x, y);
    }
  }
  if (trial.merged.empty())
    return;
  for (Edge &edge : trial.edges)
    for (uint32_t *end : {&edge.from, &edge.to})
      if (trial.merged.contains(*end))
        *end = i;
}

StageGraph Recursion::solve(const Trial &trial) const {
  return {trial.edges, [this, &trial](uint32_t stage) {
            uint32_t p = stage - firstX;
            return stage <= i ||
                   (p < places.size() && !places[p].written &&
                    !trial.isStarred[p] && !isChosen(trial.choice, p));
          }};
}

uint32_t Recursion::memberAround(const Expr *term, uint32_t otherwise) const {
  auto contains = [&](auto &self, const Expr &expr) -> bool {
    checkStackDepth();
    bool found = &expr == term;
    forEachChild(
        expr, [&](const Expr &child) { found = found || self(self, child); });
    return found;
  };
  for (uint32_t m = 0; m < functions.size(); ++m)
    if (contains(contains, *group.bindings[m].value))
      return m;
  return otherwise;
}

Diagnostic Recursion::badCall(const Trial &trial, const StageGraph &solution,
                              const Edge &edge, uint32_t callee) const {
  StageFault fault(solution, edge, i);
  const Expr *site = fault.call ? fault.call : fault.term;
  uint32_t caller = memberAround(site, callee);
  const Local &function = *group.bindings[caller].local;
  const Local &param = *functions[caller].lambdas[trial.choice[caller]]->local;
  std::string bound = describeParam(context, param);
  std::string reason =
      fault.kind != StageFault::Kind::TooLarge
          ? fault.describeSource(context, bound)
          : fmt::format("the argument may be {} {}",
                        solution.brought(edge).offset == 1 ? "as large as"
                                                           : "larger than",
                        bound);
  if (site)
    reason = fmt::format("in {}, {}", context.quote(*site), reason);
  return terminationError(context, function, site ? site->span : function.span,
                          reason, param);
}

/// The function is used at every `i`, so whatever `i` reaches must allow inf.
std::vector<Edge> Recursion::forAnySize(const Trial &trial) const {
  std::vector<Edge> edges;
  for (Edge edge : trial.edges)
    if (edge.to != i) {
      edge.from = edge.from == i ? infiniteStage : edge.from;
      edges.push_back(edge);
    }
  return edges;
}

void Recursion::judge(Trial &trial, const StageGraph &solution) {
  for (uint32_t m = 0; m < functions.size(); ++m)
    for (const Edge *edge :
         solution.edgesInto(xOf(chosenPlace(trial.choice, m))))
      if (!solution.bringsAtMost(*edge, i) && trial.badCalls++ == 0)
        trial.error = badCall(trial, solution, *edge, m);
  if (trial.error)
    return;
  for (const Edge *edge : solution.edgesInto(i))
    if (!solution.bringsAtMost(*edge, i)) {
      trial.error = stageError(inference, solution, *edge, trial.nameOfI());
      trial.error->notes.push_back(
          {"a header is the type of the recursive calls, and the body is "
           "checked one stage higher"});
      return;
    }
  trial.error = inference.checkRigidStages(frame, forAnySize(trial));
  if (trial.error)
    trial.error->notes.push_back(
        {"the stage of a recursion stands alone on the decreasing parameter, "
         "and elsewhere only in what the function gives; any other stage says "
         "nothing about that parameter"});
}

Mark Recursion::stageInHeader(const Trial &trial, const StageGraph &solution,
                              uint32_t place) const {
  if (isChosen(trial.choice, place))
    return {i};
  if (std::optional<Mark> stage = places[place].written)
    return trial.merged.contains(stage->variable) ? Mark{i, stage->offset}
                                                  : *stage;
  return solution.valueOf(xOf(place));
}

/// It starts from the given stars, or else from all.
Recursion::Trial Recursion::attempt(const Choice &choice,
                                    std::vector<bool> isStarred) {
  Trial trial{.choice = choice, .isStarred = std::move(isStarred)};
  mergeRigidStages(trial);
  if (trial.isStarred.empty())
    for (const Place &place : places)
      trial.isStarred.push_back(place.isPositive && !place.written);
  for (;;) {
    link(trial);
    StageGraph solution = solve(trial);
    std::vector<bool> stars = trial.isStarred;
    for (uint32_t p = 0; p < places.size(); ++p)
      stars[p] = stars[p] && solution.valueOf(xOf(p)).variable == i;
    if (stars != trial.isStarred) {
      trial.isStarred = std::move(stars);
      continue;
    }
    for (uint32_t p = 0; p < places.size(); ++p)
      trial.stages.push_back(stageInHeader(trial, solution, p));
    judge(trial, solution);
    return trial;
  }
}

/// The choice that keeps the most stars, and among those the leftmost.
Recursion::Trial Recursion::choose() {
  constexpr size_t maxTrials = 1024, enoughWork = 4'000'000;
  size_t allStars =
      std::count_if(places.begin(), places.end(), [](const Place &place) {
        return place.isPositive && !place.written;
      });
  std::optional<Trial> best, nearest;
  auto consider = [&](Trial trial) {
    if (!trial.error && (!best || trial.stars() > best->stars()))
      best = std::move(trial);
    else if (trial.error && (!nearest || trial.badCalls < nearest->badCalls))
      nearest = std::move(trial);
  };
  size_t trials = 0;
  forEachChoice(options, findDemands(), [&](const Choice &choice) {
    if (++trials > maxTrials && !best)
      reject(ErrorClass::Limit, group.bindings[0].local->span,
             "this group has too many choices of decreasing parameters",
             {{"split it into groups that really call each other"}});
    consider(attempt(choice));
    return best && (best->stars() == allStars || trials >= maxTrials ||
                    trials * bodies.size() > enoughWork);
  });
  if (!best && !(nearest && nearest->badCalls == 0))
    for (const Choice &choice : choicesToReport(options))
      consider(attempt(choice));
  if (!best)
    throw CompileError(*nearest->error);
  return std::move(*best);
}

/// Adds a trial, and those with fewer stars. Losing a star never makes a call
/// decrease, and gains nothing if it leaves the position with no bound.
void Recursion::addTrials(Trial trial, std::set<std::vector<bool>> &seen,
                          std::vector<Trial> &passed) {
  checkStackDepth();
  if (trial.badCalls > 0 || !seen.insert(trial.isStarred).second)
    return;
  for (uint32_t p = 0; p < places.size(); ++p) {
    if (!trial.isStarred[p] || inference.search->spend(trial.edges.size()))
      continue;
    std::vector<bool> stars = trial.isStarred;
    stars[p] = false;
    Trial fewer = attempt(trial.choice, stars);
    std::vector<Edge> edges = forAnySize(fewer);
    if (!StageGraph(edges, [&](uint32_t stage) {
           return frame.isFixed(stage);
         }).isUnbounded(xOf(p)))
      addTrials(std::move(fewer), seen, passed);
  }
  if (!trial.error)
    passed.push_back(std::move(trial));
}

/// All that pass, starting with the one that `choose` would take.
std::vector<Recursion::Trial> Recursion::everyTrial() {
  std::vector<Trial> passed;
  forEachChoice(options, findDemands(), [&](const Choice &choice) {
    std::set<std::vector<bool>> seen;
    addTrials(attempt(choice), seen, passed);
    return inference.search->spend(bodies.size() + places.size());
  });
  // Most stars first, and equals in the order that they were found.
  std::multimap<size_t, Trial, std::greater<>> byStars;
  for (Trial &trial : std::exchange(passed, {}))
    byStars.emplace(trial.stars(), std::move(trial));
  for (auto &entry : byStars)
    passed.push_back(std::move(entry.second));
  return passed;
}

std::vector<StageScheme> Recursion::infer() {
  if (!inference.search)
    return schemesFor(choose());
  std::vector<Trial> trials = everyTrial();
  if (trials.empty())
    return schemesFor(choose()); // It says why, unless a limit is the cause.
  if (auto index = inference.search->decideRecursion(trials.size()))
    return schemesFor(trials[*index]);
  // With no edges, the functions have every type.
  std::vector<const Marked *> headers;
  headers.reserve(functions.size());
  for (const Function &function : functions)
    headers.push_back(function.recursiveType);
  return inference.close(frame, {}, headers);
}

std::vector<GroupStages> Recursion::inferEveryWay() {
  std::vector<GroupStages> ways;
  for (const Trial &trial : everyTrial())
    ways.push_back({trial.choice, schemesFor(trial)});
  return ways;
}

std::vector<StageScheme> Recursion::schemesFor(const Trial &trial) {
  std::vector<const Marked *> headers;
  for (uint32_t m = 0; m < functions.size(); ++m) {
    if (!inference.isRepeating())
      group.bindings[m].local->decreasingParam = trial.choice[m];
    // A stage that the header writes on the parameter is an instance of `i`.
    Mark size = places[chosenPlace(trial.choice, m)].written.value_or(Mark{i});
    if (trial.merged.contains(size.variable))
      size = {i};
    headers.push_back(inference.marks.remark(
        functions[m].recursiveType, [&](Mark x, bool) -> Mark {
          Mark stage = trial.stages[x.variable - firstX];
          if (stage.variable != i)
            return stage;
          return {size.variable, size.variable == infiniteStage
                                     ? 0
                                     : size.offset + stage.offset};
        }));
  }
  if (inference.keepsValues && !inference.isRepeating()) {
    inference.keepValues(solveForCaller(
        trial.edges, [&](uint32_t stage) { return stage <= i; }, headers));
    if (!trial.merged.empty())
      inference.keepValue(i, {trial.nameOfI()});
  }
  return inference.close(frame, forAnySize(trial), headers);
}

} // namespace

std::vector<StageScheme> inferRecursion(StageInference &inference,
                                        Group &group) {
  return Recursion(inference, group).infer();
}

std::vector<GroupStages> inferEveryRecursion(StageInference &inference,
                                             Group &group) {
  return Recursion(inference, group).inferEveryWay();
}

} // namespace subsume::nominal
