#include "typecheck/nominal/stages/StageSearch.h"

#include "support/DeepStack.h"
#include "typecheck/nominal/stages/Stages.h"
#include "typecheck/nominal/tree/HeaderAdvice.h"

#include <fmt/core.h>

namespace subsume::nominal {
namespace {

constexpr size_t maxAttempts = 1024, maxWork = 2'000'000, maxRepeats = 256;
/// For one top-level binding: the instances at which it is inferred again, and
/// the typings at each.
constexpr size_t maxInstances = 256, maxTypings = 64;

/// What a scheme demands of a type of its shape: the weight of the edge between
/// each two positions, which are numbered as stages are.
class Flows {
public:
  Flows(Context &context, const StageScheme &scheme, const Split &split) {
    StageInference inference(context);
    StageInference::Frame frame = inference.enter({});
    const Marked *instance = inference.instantiate(scheme, split.variables,
                                                   split.arguments, nullptr);
    uint32_t first = inference.fresh(0);
    const Marked *type = inference.marks.remark(
        instance, [&](Mark, bool) { return Mark{inference.fresh()}; });
    inference.require(instance, type, nullptr);
    auto numberOf = [&](uint32_t stage) {
      return stage < first ? stage : stage - first + firstStageVariable;
    };
    std::vector<StageScheme> closed =
        inference.close(frame, inference.leave(frame), {&type, 1});
    for (const Edge &edge : closed[0].edges)
      weights[{numberOf(edge.from), numberOf(edge.to)}] = edge.weight;
  }

  /// Whether this scheme gives every type that the other does.
  bool covers(const Flows &other) const {
    return std::all_of(weights.begin(), weights.end(), [&](const auto &edge) {
      auto same = other.weights.find(edge.first);
      return other.weights.contains({infiniteStage, edge.first.second}) ||
             (same != other.weights.end() && same->second >= edge.second);
    });
  }

private:
  std::map<std::pair<uint32_t, uint32_t>, int64_t> weights;
};

} // namespace

/// The schemes of one binding at one instance, of which none covers another.
struct StageAlternatives {
  struct Alternative {
    StageScheme scheme;
    Flows flows;
    std::vector<std::string> headers;
  };
  std::vector<Alternative> all;
  bool skippedHeader = false, wasCut = false;

  bool cover(const Flows &flows) const {
    return std::any_of(all.begin(), all.end(), [&](const Alternative &known) {
      return known.flows.covers(flows);
    });
  }
  void add(Alternative better) {
    std::erase_if(all, [&](const Alternative &known) {
      return better.flows.covers(known.flows);
    });
    all.push_back(std::move(better));
  }
};

struct StageSource {
  Group *group;
  /// The parameters that decrease in the declaration.
  Choice choice;
  TypingSearch typings;
  /// By binding, split variables and their arguments, and `asHeaders`.
  std::map<std::tuple<uint32_t, std::vector<TypeId>, std::vector<TypeId>, bool>,
           StageAlternatives>
      known;
};

std::shared_ptr<StageSource> sourceFor(Context &context, const Group &typed) {
  auto source = std::make_shared<StageSource>();
  source->group = context.arena.make(typed);
  source->group->bindings = context.arena.copy<Binding>(typed.bindings);
  source->group->rigidStages = context.arena.copy(typed.rigidStages);
  for (const Binding &binding : typed.bindings)
    source->choice.push_back(binding.local->decreasingParam.value_or(0));
  return source;
}

void offerTypings(StageSource &source, TypingSearch typings) {
  source.typings = std::move(typings);
}

std::optional<size_t> StageSearch::decide(size_t count) {
  size_t number = asked++;
  if (count == 1)
    return 0;
  if (auto answer = taken.find(number); answer != taken.end())
    return std::min(answer->second, count - 1); // A limit may leave fewer.
  open.push_back({number, count});
  return std::nullopt;
}

std::optional<size_t> StageSearch::decideRecursion(size_t count) {
  if (isDecided() || count == 1)
    return decide(count);
  // Its ways depend on what is open, so they have no numbers yet.
  ++asked;
  return std::nullopt;
}

bool StageSearch::allowsRepeat() {
  wasCut |= ++repeats > maxRepeats;
  return repeats <= maxRepeats;
}

bool StageSearch::spend(size_t edges) {
  work += edges;
  wasCut |= work > maxWork;
  return work > maxWork;
}

const StageScheme *StageSearch::schemeFor(const Global &global,
                                          const Member &member,
                                          TypeList typeArguments) {
  const StageScheme &own = member.stages;
  if (!own.source)
    return &own;
  Split split(context, {own.source->group, own.binding}, typeArguments);
  std::tuple key(own.binding, split.variables, split.arguments, asHeaders);
  auto &known = own.source->known;
  if (!known.contains(key)) {
    if (known.size() >= maxInstances * own.source->choice.size()) {
      wasCut = true;
      return &own;
    }
    StageAlternatives found;
    StageSearch(context, asHeaders).collect(own, split, found);
    known[key] = std::move(found);
  }
  const StageAlternatives &alternatives = known[key];
  skippedHeader |= alternatives.skippedHeader;
  wasCut |= alternatives.wasCut;
  if (alternatives.all.size() > 1 && firstAmbiguous.empty())
    firstAmbiguous = global.name;
  std::optional<size_t> index = decide(alternatives.all.size());
  if (!index)
    return nullptr;
  for (const std::string &header : alternatives.all[*index].headers)
    addHeader(headers, header);
  return &alternatives.all[*index].scheme;
}

void StageSearch::collect(const StageScheme &own, const Split &split,
                          StageAlternatives &into) {
  const StageSource &source = *own.source;
  into.add({own, Flows(context, own, split)});
  into.all[0].scheme.source = nullptr;
  size_t typings = 0;
  auto fromTyping = [&](Group &typed) {
    collectFrom(typed, own, split, into);
    return ++typings > maxTypings;
  };
  if (!source.typings)
    collectFrom(*source.group, own, split, into);
  else if (source.typings(own.binding, source.group->bindings[own.binding].type,
                          fromTyping))
    wasCut = true;
  into.skippedHeader = skippedHeader;
  into.wasCut = wasCut;
}

/// The thesis recurses on first parameters. The declaration may have chosen
/// others, and any further choice takes a header.
void StageSearch::collectFrom(Group &typed, const StageScheme &own,
                              const Split &split, StageAlternatives &into) {
  const StageSource &source = *own.source;
  explore([&](StageInference &inference) {
    bool mayImprove = false;
    for (const auto &[choice, schemes] :
         inference.inferEveryWay(typed, split)) {
      const StageScheme &scheme = schemes[own.binding];
      Flows flows(context, scheme, split);
      if (into.cover(flows))
        continue;
      bool needsHeader =
          choice != source.choice && choice != Choice(choice.size());
      skippedHeader |= needsHeader;
      if (needsHeader && !asHeaders)
        continue;
      mayImprove = !isDecided();
      if (mayImprove)
        continue;
      into.add({context.keep(scheme), std::move(flows), headers});
      for (size_t b = 0; needsHeader && b < schemes.size(); ++b)
        into.all.back().headers.push_back(
            describeHeader(context, source.group->bindings[b].local->name,
                           headerFor(context, schemes[b])));
    }
    return mayImprove;
  });
}

bool StageSearch::explore(const Visit &visit) {
  checkStackDepth();
  if (++attempts > maxAttempts || work > maxWork) {
    wasCut = true;
    return false;
  }
  open.clear();
  headers.clear();
  asked = repeats = 0;
  try {
    StageInference inference(context, this);
    if (!visit(inference))
      return false;
  } catch (const CompileError &error) {
    if (error.diagnostic.errorClass == ErrorClass::Limit)
      spend(maxWork + 1);
    else if (attempts == 1)
      unavoidable = error.diagnostic;
    return false;
  }
  if (isDecided())
    return true;
  auto urgent = std::find_if(open.begin(), open.end(), [&](Decision each) {
    return each.number == lastConflict;
  });
  Decision next = urgent == open.end() ? open[0] : *urgent;
  lastConflict.reset();
  for (size_t answer = 0; answer < next.count; ++answer) {
    taken[next.number] = answer;
    if (explore(visit))
      return true;
  }
  taken.erase(next.number);
  lastConflict = lastConflict.value_or(next.number);
  return false;
}

bool StageSearch::solve(const Attempt &attempt) {
  taken.clear();
  lastConflict.reset();
  return explore([&](StageInference &inference) {
    attempt(inference);
    return true;
  });
}

void solveStages(Context &context, StageSearch *search,
                 const StageSearch::Attempt &attempt) {
  try {
    StageInference inference(context);
    attempt(inference);
  } catch (const CompileError &error) {
    if (!search || error.diagnostic.errorClass == ErrorClass::Limit ||
        !search->solve(attempt))
      throw;
  }
}

void withStageSearch(Context &context,
                     const std::function<void(StageSearch *)> &check) {
  auto passes = [&](StageSearch &search) {
    try {
      check(&search);
      return true;
    } catch (const CompileError &error) {
      search.wasCut |= error.diagnostic.errorClass == ErrorClass::Limit;
      return false;
    }
  };
  try {
    check(nullptr);
  } catch (CompileError &error) {
    if (error.diagnostic.errorClass == ErrorClass::Limit)
      throw;
    StageSearch search(context, false), wider(context, true);
    if (passes(search))
      return;
    if (search.unavoidable &&
        search.unavoidable->span != error.diagnostic.span &&
        search.unavoidable->errorClass == error.diagnostic.errorClass)
      error.diagnostic = *search.unavoidable;
    error.diagnostic.isInconclusive = search.wasCut && !search.unavoidable;
    if (search.skippedHeader && passes(wider) && !wider.headers.empty())
      error.diagnostic.message += adviseHeaders(wider.headers);
    else if (search.wasCut)
      error.diagnostic.message += fmt::format(
          "; not every choice of stages was tried, so write the stages in the "
          "header of {}",
          search.firstAmbiguous.empty()
              ? "each function that it uses"
              : backquoted(search.firstAmbiguous.text()));
    throw;
  }
}

} // namespace subsume::nominal
