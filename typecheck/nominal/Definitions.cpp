#include "typecheck/nominal/Definitions.h"

#include "typecheck/nominal/Hover.h"
#include "typecheck/nominal/shapes/Shapes.h"

namespace subsume::nominal {

Definition checkOnlyTyping(Context &context, const Passes &passes, Group &group,
                           Purpose purpose) {
  inferShapes(context, group, Unify::Types, purpose == Purpose::Define);
  Definition definition = beginDefinition(context, group);
  definition.typings = {&group};
  Reachability reachability(context);
  reachability.add(group);
  passes.guardGroup(context, group);
  InferredStages stages;
  passes.withStageSearch(context, [&](StageSearch *search) {
    stages = passes.inferStages(context, group, search);
  });
  for (size_t b = 0; b < group.bindings.size(); ++b)
    addMember(definition, b, 0, stages.schemes[b]);
  definition.staged = std::move(stages.staged);
  if (purpose != Purpose::Ask)
    reportDefinition(context, definition, reachability,
                     [](const Branch &) { return true; });
  return definition;
}

Definition beginDefinition(Context &context, Group &group) {
  Definition definition{&group};
  for (const Binding &binding : group.bindings) {
    Global &global = context.addGlobal(
        Global::Kind::Value, {binding.local->name, binding.local->span});
    global.generics.assign(binding.generics.begin(), binding.generics.end());
    global.definition = {&group,
                         static_cast<uint32_t>(definition.globals.size())};
    definition.globals.push_back(&global);
    definition.typingOf.emplace_back();
  }
  return definition;
}

void addMember(Definition &definition, size_t binding, size_t typing,
               const StageScheme &stages) {
  definition.globals[binding]->members.push_back(
      {.type = definition.typings[typing]->bindings[binding].type,
       .stages = stages});
  definition.typingOf[binding].push_back(typing);
}

void reportDefinition(Context &context, const Definition &definition,
                      Reachability &reachability,
                      const std::function<bool(const Branch &)> &canBeLive) {
  for (size_t b = 0; b < definition.globals.size(); ++b) {
    reachability.warn(*definition.shapes->bindings[b].value, canBeLive);
    noteTerm(context, definition.staged,
             *definition.typings[0]->bindings[b].value);
  }
}

} // namespace subsume::nominal
