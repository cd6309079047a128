// The row for a `def` with constructor subtyping: one typing for each minimal
// type that terminates.

#include "typecheck/nominal/Attempts.h"
#include "typecheck/nominal/Definitions.h"
#include "typecheck/nominal/heads/Heads.h"
#include "typecheck/nominal/shapes/Shapes.h"
#include "typecheck/nominal/stages/StageSearch.h"
#include "typecheck/nominal/tree/HeaderAdvice.h"

namespace subsume::nominal {
namespace {

class DefinitionChecker {
public:
  DefinitionChecker(Context &context, const Passes &passes, Group &group,
                    Purpose purpose)
      : context(context), passes(passes), group(group), purpose(purpose) {}

  Definition check();

private:
  void findMinimalTypes();
  void addMembers(StageSearch *search);
  std::vector<TypeId> leastThatPass(size_t binding, StageSearch &search);
  size_t typingWith(size_t binding, std::optional<TypeId> type,
                    StageSearch *search);
  void addTyping(Group &typed, StageSearch *search);

  Context &context;
  const Passes &passes;
  Group &group;
  Purpose purpose;
  Definition definition{};
  std::shared_ptr<Heads> heads;
  /// For each binding, stages aside.
  std::vector<std::vector<TypeId>> minimalTypes;
  /// A header under which the calls that may not stop are dead.
  std::string neededHeader;
  /// For each typing and binding.
  std::vector<std::vector<StageScheme>> schemes;
};

void DefinitionChecker::addTyping(Group &typed, StageSearch *search) {
  InferredStages stages = passes.inferStages(context, typed, search);
  schemes.push_back(std::move(stages.schemes));
  if (definition.typings.empty())
    definition.staged = std::move(stages.staged);
  if (StageSource *source = schemes.back()[0].source.get())
    offerTypings(*source, [heads = heads, shapes = &group](uint32_t binding,
                                                           TypeId type,
                                                           const auto &visit) {
      return heads->findTyping(
          [&](const Typing &typing) { return visit(*typing.group); },
          &shapes->bindings[binding], type);
    });
  definition.typings.push_back(&typed);
}

/// A typing that was found for one function of a group may serve another.
size_t DefinitionChecker::typingWith(size_t binding, std::optional<TypeId> type,
                                     StageSearch *search) {
  for (size_t t = 0; t < definition.typings.size(); ++t)
    if (definition.typings[t]->bindings[binding].type == type)
      return t;
  Attempts attempts;
  if (!heads->findTyping(
          [&](const Typing &typing) {
            return attempts.passes([&] { addTyping(*typing.group, search); });
          },
          type ? &group.bindings[binding] : nullptr, type.value_or(topType)))
    attempts.fail();
  return definition.typings.size() - 1;
}

/// Whether its header leaves a head to inference.
bool leavesHeadOpen(Context &context, const Binding &binding) {
  const Expr *rest = binding.value;
  for (uint32_t i = 0; i < binding.headerParams; ++i, rest = rest->parts[0])
    if (!rest->annotation &&
        context.facts.hasPosition(context.types.param(rest->type)))
      return true;
  return !binding.writesResult && context.facts.hasPosition(rest->type);
}

/// It keeps copies of definitions only if they give smaller types.
void DefinitionChecker::findMinimalTypes() {
  auto typesBy = [&](Heads &problem) {
    std::vector<std::vector<TypeId>> types;
    for (const Binding &binding : group.bindings)
      types.push_back(problem.minimalTypes(binding));
    return types;
  };
  minimalTypes = typesBy(*heads);
  if (heads->hasCopies() ||
      std::none_of(group.bindings.begin(), group.bindings.end(),
                   [&](const Binding &binding) {
                     return leavesHeadOpen(context, binding);
                   }))
    return;
  auto copies = heads->makeCopies(Copies::Aim::SmallerTypes);
  bool wasCut = copies->firstLeftOut != nullptr;
  std::unique_ptr<Heads> wider = heads->with(std::move(copies));
  try {
    if (auto smaller = wider ? typesBy(*wider) : minimalTypes;
        smaller != minimalTypes) {
      minimalTypes = std::move(smaller);
      heads = std::move(wider);
    }
  } catch (const CompileError &) {
    wasCut = true; // There are too many, and the types that it has must do.
  }
  for (Global *global : definition.globals)
    global->mayLackTypes = wasCut;
}

/// A function may stop on a subtype of its widest domain, and not on that. The
/// thesis has no dead branches, so to stop only by one takes a header.
std::vector<TypeId> DefinitionChecker::leastThatPass(size_t binding,
                                                     StageSearch &search) {
  const Binding &shape = group.bindings[binding];
  Attempts attempts;
  auto stops = [&](const Typing &typing) {
    return attempts.passes(
        [&] { passes.inferStages(context, *typing.group, &search); });
  };
  const std::vector<TypeId> &minimal = minimalTypes[binding];
  if (!leavesHeadOpen(context, shape) ||
      std::all_of(minimal.begin(), minimal.end(), [&](TypeId type) {
        return heads->findTyping(stops, &shape, type);
      }))
    return minimal;
  std::vector<TypeId> least =
      heads->minimalTypes(shape, [&](const Typing &typing) {
        search.skippedHeader |= typing.hasDeadBranch;
        return !typing.hasDeadBranch && stops(typing);
      });
  if (least.empty() && search.asHeaders) {
    least = heads->minimalTypes(shape, stops);
    if (!least.empty() && neededHeader.empty())
      neededHeader = describeHeader(context, shape.local->name, least[0]);
  }
  return least.empty() ? minimal : least;
}

void DefinitionChecker::addMembers(StageSearch *search) {
  auto add = [&](size_t binding, std::optional<TypeId> type) {
    size_t typing = typingWith(binding, type, search);
    addMember(definition, binding, typing, schemes[typing][binding]);
  };
  schemes.clear();
  definition.typings.clear();
  for (size_t b = 0; b < group.bindings.size(); ++b) {
    definition.globals[b]->members.clear();
    definition.typingOf[b].clear();
    if (purpose != Purpose::Define)
      return add(b, std::nullopt);
    for (TypeId type : search ? leastThatPass(b, *search) : minimalTypes[b])
      add(b, type);
  }
  if (search && !neededHeader.empty())
    search->headers.push_back(neededHeader);
}

Definition DefinitionChecker::check() {
  inferShapes(context, group, Unify::Shapes, purpose == Purpose::Define);
  definition = beginDefinition(context, group);
  heads = Heads::of(context, {&group});
  passes.guardGroup(context, group);
  if (purpose == Purpose::Define)
    findMinimalTypes();
  passes.withStageSearch(context,
                         [&](StageSearch *search) { addMembers(search); });
  Reachability reachability(context);
  for (const Group *typed : definition.typings)
    reachability.add(*typed);
  if (purpose != Purpose::Ask)
    reportDefinition(
        context, definition, reachability,
        [&](const Branch &branch) { return heads->canBeLive(branch); });
  return definition;
}

} // namespace

Definition checkMinimalTypes(Context &context, const Passes &passes,
                             Group &group, Purpose purpose) {
  return DefinitionChecker(context, passes, group, purpose).check();
}

} // namespace subsume::nominal
