// Inferred stages as the user would write them: for `ask`, for the editor, and
// for the coercions of the naive translation.

#include "ir/core/TypePrinter.h"
#include "support/DeepStack.h"
#include "typecheck/nominal/stages/Stages.h"
#include "typecheck/shared/TypeScope.h"

#include <fmt/core.h>
#include <unordered_set>

namespace subsume::nominal {
namespace {

Mark plus(Mark stage, int64_t offset) {
  constexpr int64_t largestShown = std::numeric_limits<uint32_t>::max();
  return stage.variable == infiniteStage || stage.offset + offset > largestShown
             ? Mark{infiniteStage}
             : Mark{stage.variable, stage.offset + offset};
}

std::string showEdges(StageNames &names, const std::vector<Edge> &edges) {
  constexpr size_t maxShown = 12;
  std::string text;
  for (size_t i = 0; i < std::min(edges.size(), maxShown); ++i) {
    const Edge &edge = edges[i];
    text += i == 0 ? "where " : ", ";
    text += names.show({edge.from, std::max<int64_t>(edge.weight, 0)}) + " <= ";
    text += names.show({edge.to, std::max<int64_t>(-edge.weight, 0)});
  }
  return edges.size() > maxShown ? text + ", ..." : text;
}

/// The edges from atoms, and those from 0 that they do not imply.
std::vector<Edge> essentialEdges(const StageScheme &scheme,
                                 const StageGraph &graph) {
  auto isAtom = [&](uint32_t stage) {
    return stage >= firstStageVariable && graph.valueOf(stage) == Mark{stage};
  };
  std::vector<Edge> essential;
  for (const Edge &edge : scheme.edges) {
    std::vector<const Edge *> others;
    if (edge.from == zeroStage)
      others = graph.edgesInto(edge.to);
    bool isImplied =
        std::any_of(others.begin(), others.end(), [&](auto *other) {
          return isAtom(other->from) && other->weight >= edge.weight;
        });
    if (isAtom(edge.from) || (edge.from == zeroStage && !isImplied))
      essential.push_back(edge);
  }
  return essential;
}

/// The scheme with a name for each stage that an edge or a second position has.
std::string showExactly(Context &context, const StageScheme &scheme,
                        const StageGraph &graph,
                        const std::vector<Edge> &edges) {
  std::unordered_map<uint32_t, size_t> uses;
  forEachPosition(scheme.type, [&](const Marked &position, bool) {
    ++uses[position.mark.variable];
  });
  for (const Edge &edge : edges) {
    ++uses[edge.from];
    ++uses[edge.to];
  }
  StageNames names(context);
  TypeId type =
      names
          .reader([&](Mark stage) {
            return uses[stage.variable] < 2 || graph.isUnbounded(stage.variable)
                       ? Mark{infiniteStage}
                       : stage;
          })
          .read(scheme.type);
  return fmt::format(
      "more exactly, {} {}",
      showType(context.types, type, {.scope = typeScopeOf(context.session)}),
      showEdges(names, edges));
}

} // namespace

void StageNames::name(uint32_t variable, TypeId written) {
  names[variable] = written;
  taken.insert(context.types.variableOf(written).name);
}

TypeId StageNames::variableFor(uint32_t variable) {
  auto [entry, isNew] = names.try_emplace(variable);
  if (isNew) {
    Symbol name;
    do
      name = Symbol(letterName("ijklmn", namesTried++));
    while (taken.contains(name));
    entry->second = context.types.variable({name, 1});
  }
  return entry->second;
}

std::string StageNames::show(Mark stage) {
  if (stage.variable == infiniteStage)
    return "inf";
  if (stage.variable == zeroStage)
    return std::to_string(stage.offset);
  std::string name =
      context.types.variableOf(variableFor(stage.variable)).name.str();
  return stage.offset == 0 ? name : fmt::format("{}+{}", name, stage.offset);
}

MarkReader StageNames::reader(std::function<Mark(Mark)> valueOf) {
  return {context.types, [this, valueOf = std::move(valueOf)](
                             const Marked &position, TypeList arguments) {
            Mark stage = plus(valueOf(position.mark), 0);
            Position result{context.types.rebuild(position.plain, arguments)};
            // A closed stage cannot be written, and is shown as its number.
            if (stage.variable == zeroStage)
              result.stage = {context.types.variable({Symbol(show(stage)), 1})};
            else if (stage.variable != infiniteStage)
              result.stage = {variableFor(stage.variable),
                              static_cast<uint32_t>(stage.offset)};
            return context.facts.typeAt(result);
          }};
}

StageGraph solveForCaller(std::span<const Edge> edges, const StageTest &isFixed,
                          MarkedList headers) {
  StageGraph forced(edges, isFixed);
  std::unordered_set<uint32_t> picked;
  for (const Marked *header : headers)
    forEachPosition(header, [&](const Marked &position, bool isPositive) {
      if (!isPositive && !forced.isUnbounded(position.mark.variable))
        picked.insert(position.mark.variable);
    });
  return {edges, [isFixed, picked = std::move(picked)](uint32_t stage) {
            return isFixed(stage) || picked.contains(stage);
          }};
}

namespace {

/// A plain number is shown as that much above the stage `base`.
ShownScheme showAbove(uint32_t base, Context &context,
                      const StageScheme &scheme) {
  StageGraph graph = solveForCaller(
      scheme.edges, [](uint32_t) { return false; }, {&scheme.type, 1});
  // An atom that bounds nothing may as well be inf, which is shown bare.
  std::unordered_set<uint32_t> bounding{zeroStage};
  forEachPosition(scheme.type, [&](const Marked &position, bool isPositive) {
    if (isPositive)
      bounding.insert(graph.valueOf(position.mark.variable).variable);
  });
  std::vector<Edge> essential = essentialEdges(scheme, graph), conditions;
  bool losesEdges = false;
  for (const Edge &edge : essential) {
    Mark value = graph.valueOf(edge.to);
    if (value.variable != edge.to)
      losesEdges |= value != Mark{edge.from, edge.weight};
    else if (bounding.contains(edge.to))
      conditions.push_back(edge);
  }
  for (const Edge &edge : conditions)
    bounding.insert(edge.from);

  StageNames names(context);
  ShownScheme shown{names
                        .reader([&](Mark stage) {
                          Mark value = graph.valueOf(stage.variable);
                          if (!bounding.contains(value.variable))
                            return Mark{infiniteStage};
                          if (value.variable == zeroStage)
                            value.variable = base;
                          return plus(value, stage.offset);
                        })
                        .read(scheme.type)};
  if (!conditions.empty())
    shown.conditions.push_back(showEdges(names, conditions));
  if (losesEdges)
    shown.conditions.push_back(showExactly(context, scheme, graph, essential));
  return shown;
}

} // namespace

ShownScheme showScheme(Context &context, const StageScheme &scheme) {
  return showAbove(zeroStage, context, scheme);
}

TypeId headerFor(Context &context, const StageScheme &scheme) {
  constexpr uint32_t unusedStage = std::numeric_limits<uint32_t>::max();
  return showAbove(unusedStage, context, scheme).type;
}

void StageInference::note(StagedTypes::Node node, const Marked *type) {
  if (keepsValues && !isRepeating())
    notes.emplace_back(&staged.types[node], type);
}

void StageInference::noteUse(const Expr &term, const Marked *type) {
  if (keepsValues && !isRepeating())
    notes.emplace_back(&staged.uses[&term], type);
}

void StageInference::keepValues(const StageGraph &graph) {
  for (uint32_t variable : graph.variables())
    if (Mark value = graph.valueOf(variable); value.variable != variable)
      keepValue(variable, value);
}

StagedTypes StageInference::takeValues() {
  // A value may be in terms of an outer variable, which got its own later.
  auto valueOf = [&](Mark stage) {
    for (auto known = values.find(stage.variable); known != values.end();
         known = values.find(stage.variable))
      stage = plus(known->second, stage.offset);
    return stage;
  };
  MarkReader reader = names.reader(valueOf);
  // The outermost binding was noted last, and gets the first names.
  for (; !notes.empty(); notes.pop_back())
    *notes.back().first = reader.read(notes.back().second);
  return std::move(staged);
}

} // namespace subsume::nominal
