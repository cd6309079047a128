#include "typecheck/nominal/Definitions.h"

#include "typecheck/nominal/Guard.h"
#include "typecheck/nominal/Heads.h"
#include "typecheck/nominal/Hover.h"
#include "typecheck/nominal/Matches.h"
#include "typecheck/nominal/Shapes.h"
#include "typecheck/nominal/Stages.h"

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
  size_t typingWith(size_t binding, std::optional<TypeId> type);
  void addTyping(Group &typed);
  void addMember(size_t binding, size_t typing);

  Context &context;
  Group &group;
  Purpose purpose;
  Definition definition;
  Reachability reachability;
  std::optional<Heads> heads;
  /// For each typing and binding.
  std::vector<std::vector<StageScheme>> schemes;
};

void DefinitionChecker::addTyping(Group &typed) {
  schemes.push_back(context.infersStages()
                        ? inferStages(context, typed)
                        : std::vector<StageScheme>(typed.bindings.size()));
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
  addTyping(group);
  for (size_t b = 0; b < group.bindings.size(); ++b)
    addMember(b, 0);
}

/// A typing that was found for one function of a group may serve another.
size_t DefinitionChecker::typingWith(size_t binding,
                                     std::optional<TypeId> type) {
  for (size_t t = 0; t < definition.typings.size(); ++t)
    if (definition.typings[t]->bindings[binding].type == type)
      return t;
  Attempts attempts;
  if (!heads->findTyping(
          [&](const Typing &typing) {
            return attempts.passes([&] { addTyping(*typing.group); });
          },
          type ? &group.bindings[binding] : nullptr, type.value_or(topType)))
    attempts.fail();
  return definition.typings.size() - 1;
}

void DefinitionChecker::checkMinimalTypes() {
  heads.emplace(context, Subject{&group});
  if (context.passes.totality == Totality::Guard)
    checkGuard(context, group);
  if (purpose != Purpose::Define)
    addMember(0, typingWith(0, std::nullopt));
  else
    for (size_t b = 0; b < group.bindings.size(); ++b)
      for (TypeId type : heads->minimalTypes(group.bindings[b]))
        addMember(b, typingWith(b, type));
  for (const Group *typed : definition.typings)
    reachability.add(*typed);
}

Definition DefinitionChecker::check() {
  inferShapes(context, group, purpose == Purpose::Define);
  for (const Binding &binding : group.bindings) {
    Global &global = context.addGlobal(
        Global::Kind::Value, {binding.local->name, binding.local->span});
    global.generics.assign(binding.generics.begin(), binding.generics.end());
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
