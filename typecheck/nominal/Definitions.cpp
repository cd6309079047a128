#include "typecheck/nominal/Definitions.h"

#include "typecheck/nominal/Hover.h"
#include "typecheck/nominal/guard/Guard.h"
#include "typecheck/nominal/heads/Heads.h"
#include "typecheck/nominal/matches/Matches.h"
#include "typecheck/nominal/shapes/Shapes.h"
#include "typecheck/nominal/stages/Stages.h"
#include "typecheck/nominal/tree/HeaderAdvice.h"

namespace subsume::nominal {
namespace {

class DefinitionChecker {
public:
  DefinitionChecker(Context &context, Group &group, Purpose purpose)
      : context(context), group(group), purpose(purpose), definition{&group},
        reachability(context) {}

  Definition check();

private:
  void checkOnlyTyping();
  void checkMinimalTypes();
  void findMinimalTypes();
  void addMembers(StageSearch *search);
  std::vector<TypeId> leastThatPass(size_t binding, StageSearch &search);
  size_t typingWith(size_t binding, std::optional<TypeId> type,
                    StageSearch *search);
  void addTyping(Group &typed, StageSearch *search);
  void addMember(size_t binding, size_t typing);

  Context &context;
  Group &group;
  Purpose purpose;
  Definition definition;
  Reachability reachability;
  std::shared_ptr<Heads> heads;
  /// For each binding, stages aside.
  std::vector<std::vector<TypeId>> minimalTypes;
  /// A header under which the calls that may not stop are dead.
  std::string neededHeader;
  /// For each typing and binding.
  std::vector<std::vector<StageScheme>> schemes;
};

void DefinitionChecker::addTyping(Group &typed, StageSearch *search) {
  schemes.push_back(context.infersStages()
                        ? inferStages(context, typed, search)
                        : std::vector<StageScheme>(typed.bindings.size()));
  if (heads && context.infersStages())
    offerTypings(*schemes.back()[0].source, [heads = heads, shapes = &group](
                                                uint32_t binding, TypeId type,
                                                const auto &visit) {
      return heads->findTyping(
          [&](const Typing &typing) { return visit(*typing.group); },
          &shapes->bindings[binding], type);
    });
  definition.typings.push_back(&typed);
}

void DefinitionChecker::addMember(size_t binding, size_t typing) {
  definition.globals[binding]->members.push_back(
      {.type = definition.typings[typing]->bindings[binding].type,
       .stages = schemes[typing][binding]});
  definition.typingOf[binding].push_back(typing);
}

void DefinitionChecker::checkOnlyTyping() {
  reachability.add(group);
  if (context.passes.totality == Totality::Guard)
    checkGuard(context, group);
  withStageSearch(context,
                  [&](StageSearch *search) { addTyping(group, search); });
  for (size_t b = 0; b < group.bindings.size(); ++b)
    addMember(b, 0);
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
  auto passes = [&](const Typing &typing) {
    return attempts.passes(
        [&] { inferStages(context, *typing.group, &search); });
  };
  const std::vector<TypeId> &minimal = minimalTypes[binding];
  if (!leavesHeadOpen(context, shape) ||
      std::all_of(minimal.begin(), minimal.end(), [&](TypeId type) {
        return heads->findTyping(passes, &shape, type);
      }))
    return minimal;
  std::vector<TypeId> least =
      heads->minimalTypes(shape, [&](const Typing &typing) {
        search.skippedHeader |= typing.hasDeadBranch;
        return !typing.hasDeadBranch && passes(typing);
      });
  if (least.empty() && search.asHeaders) {
    least = heads->minimalTypes(shape, passes);
    if (!least.empty() && neededHeader.empty())
      neededHeader = describeHeader(context, shape.local->name, least[0]);
  }
  return least.empty() ? minimal : least;
}

void DefinitionChecker::addMembers(StageSearch *search) {
  schemes.clear();
  definition.typings.clear();
  for (size_t b = 0; b < group.bindings.size(); ++b) {
    definition.globals[b]->members.clear();
    definition.typingOf[b].clear();
    if (purpose != Purpose::Define)
      return addMember(b, typingWith(b, std::nullopt, search));
    for (TypeId type : search ? leastThatPass(b, *search) : minimalTypes[b])
      addMember(b, typingWith(b, type, search));
  }
  if (search && !neededHeader.empty())
    search->headers.push_back(neededHeader);
}

void DefinitionChecker::checkMinimalTypes() {
  heads = Heads::of(context, {&group});
  if (context.passes.totality == Totality::Guard)
    checkGuard(context, group);
  if (purpose == Purpose::Define)
    findMinimalTypes();
  withStageSearch(context, [&](StageSearch *search) { addMembers(search); });
  for (const Group *typed : definition.typings)
    reachability.add(*typed);
}

Definition DefinitionChecker::check() {
  inferShapes(context, group, purpose == Purpose::Define);
  for (const Binding &binding : group.bindings) {
    Global &global = context.addGlobal(
        Global::Kind::Value, {binding.local->name, binding.local->span});
    global.generics.assign(binding.generics.begin(), binding.generics.end());
    global.definition = {&group,
                         static_cast<uint32_t>(definition.globals.size())};
    definition.globals.push_back(&global);
    definition.typingOf.emplace_back();
  }
  if (context.passes.infersHeads)
    checkMinimalTypes();
  else
    checkOnlyTyping();
  if (purpose == Purpose::Ask)
    return definition;
  for (size_t b = 0; b < group.bindings.size(); ++b) {
    reachability.warn(*group.bindings[b].value, [&](const Branch &branch) {
      return heads->canBeLive(branch);
    });
    noteTerm(context, *definition.typings[0]->bindings[b].value);
  }
  return definition;
}

} // namespace

Definition checkDefinition(Context &context, Group &group, Purpose purpose) {
  return DefinitionChecker(context, group, purpose).check();
}

bool Attempts::passes(const std::function<void()> &check) {
  if (++count > maxAttempts)
    reject(ErrorClass::Limit, error->span,
           "there are too many ways to place the stages of this declaration to "
           "try them all",
           {{"the first of them fails: " + error->message},
            {"annotate the uses of overloaded names with their types"}});
  try {
    check();
    return true;
  } catch (const CompileError &failure) {
    ErrorClass errorClass = failure.diagnostic.errorClass;
    if (errorClass == ErrorClass::Limit)
      throw;
    if (!error || (errorClass == ErrorClass::Type &&
                   error->errorClass != ErrorClass::Type))
      error = failure.diagnostic;
    return false;
  }
}

} // namespace subsume::nominal
