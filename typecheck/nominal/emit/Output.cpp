#include "typecheck/nominal/emit/Output.h"

#include "ir/core/References.h"
#include "typecheck/nominal/emit/Emitter.h"

#include <unordered_set>
#include <utility>

namespace subsume::nominal {

Binding bindingOf(Context &context, const Global &function,
                  const Member &member, const std::vector<Branch> &equations) {
  Arena &arena = context.arena;
  auto make = [&](ExprKind kind, TypeId type,
                  const std::vector<Expr *> &parts) {
    return arena.make(Expr{.kind = kind,
                           .span = member.self->span,
                           .type = type,
                           .parts = arena.copy(parts)});
  };
  std::vector<Expr *> params;
  std::vector<TypeId> paramTypes;
  TypeId type = member.type;
  for (uint32_t k = 0; k < function.arity; ++k) {
    paramTypes.push_back(context.types.param(type));
    params.push_back(make(ExprKind::Local, paramTypes.back(), {}));
    params.back()->local = arena.make(Local{{}, member.self->span, k + 1});
    type = context.types.result(type);
  }
  bool isUnary = params.size() == 1;
  Expr *value = make(ExprKind::Case, type,
                     {isUnary ? params[0]
                              : make(ExprKind::Tuple,
                                     context.types.tuple(paramTypes), params)});
  value->branches = arena.copy(equations);
  if (isUnary)
    for (Branch &branch : value->branches)
      branch.pattern = branch.pattern->parts[0];
  for (; !params.empty(); params.pop_back()) {
    value =
        make(ExprKind::Lambda,
             context.types.arrow(params.back()->type, value->type), {value});
    value->local = params.back()->local;
  }
  value = make(ExprKind::Annotated, member.type, {value});
  value->annotation = member.written;
  return {.local = member.self,
          .value = value,
          .writesResult = true,
          .type = member.type};
}

Output::Output(Context &context)
    : upcasts(context), context(context), program(context.session.program) {}

core::VariableId Output::declare(const Global &global, TypeId type) {
  return program.declare(
      {global.name, type, global.span, program.list(global.generics)});
}

void Output::assume(Global &global, Span span) {
  for (Member &member : global.members) {
    member.variable = declare(global, member.type);
    program.items.push_back(
        {core::ItemKind::Assume, span, {{member.variable}}});
  }
}

void Output::define(const Definition &definition, Span span) {
  const size_t first = program.items.size();
  const bool isShared =
      !program.derivesCoercions() && definition.typings.size() > 1;
  auto addItem = [&](const Group &group) {
    program.items.push_back(
        {group.isRecursive ? core::ItemKind::DefineRec : core::ItemKind::Define,
         span,
         Emitter(context, upcasts, !isShared, &definition.staged).emit(group)});
  };
  if (isShared) {
    addItem(*definition.shapes);
  } else {
    for (const Group *typed : definition.typings)
      addItem(*typed);
  }
  for (size_t b = 0; b < definition.globals.size(); ++b)
    for (size_t m = 0; m < definition.typingOf[b].size(); ++m)
      definition.globals[b]->members[m].variable =
          program.items[first + (isShared ? 0 : definition.typingOf[b][m])]
              .bindings[b]
              .variable;
  if (program.items.size() > first + 1 &&
      leadingLambdas(definition.shapes->bindings[0]).empty()) {
    alternatives.emplace_back(first, program.items.size());
    context.session.onRollback([this] { alternatives.pop_back(); });
  }
}

void Output::defineMembers(std::span<const TypedMember> members, Span span) {
  for (const TypedMember &typed : members) {
    Global &function = *typed.function;
    Member &member = function.members[typed.index];
    member.variable = program.derivesCoercions() || typed.index == 0
                          ? declare(function, member.type)
                          : function.members[0].variable;
    if (program.derivesCoercions())
      continue;
    if (typed.index == 0) {
      itemOf[&function] = program.items.size();
      program.items.push_back({core::ItemKind::DefineRec, span});
    }
    outdated.push_back(&function);
    context.session.onRollback([this, &function, isNew = typed.index == 0] {
      if (isNew)
        itemOf.erase(&function);
      outdated.push_back(&function);
    });
  }
  if (!program.derivesCoercions())
    return;
  core::Item item{core::ItemKind::DefineRec, span};
  for (const TypedMember &typed : members)
    item.bindings.push_back(
        {.variable = typed.function->members[typed.index].variable,
         .value = Emitter(context, upcasts, true).emit(*typed.binding.value),
         .decreasingParam = typed.binding.local->decreasingParam,
         .equationArity = typed.function->arity});
  program.items.push_back(std::move(item));
}

void Output::completeFunctions() {
  std::unordered_set<const Global *> done;
  for (const Global *function : std::exchange(outdated, {})) {
    auto item = itemOf.find(function);
    if (item == itemOf.end() || !done.insert(function).second)
      continue;
    std::vector<Branch> equations;
    for (const Equation &equation : function->equations)
      equations.push_back(equation.branch);
    const Member &first = function->members[0];
    Binding binding = bindingOf(context, *function, first, equations);
    std::optional<uint32_t> decreasing;
    for (const Member &member : function->members)
      if (member.self->decreasingParam)
        decreasing = member.self->decreasingParam;
    program.items[item->second].bindings = {
        {.variable = first.variable,
         .value = Emitter(context, upcasts, false).emit(*binding.value),
         .decreasingParam = decreasing,
         .equationArity = function->arity}};
  }
}

const core::Term *Output::termOf(const Definition &definition) {
  return Emitter(context, upcasts, true, &definition.staged)
      .emit(*definition.typings[0]->bindings[0].value);
}

/// A value is evaluated at each type that is used, and at least at one.
void Output::dropUnusedValues() {
  std::unordered_set<core::VariableId> used;
  auto noteUses = [&](const auto &code) {
    for (const core::Reference *reference : core::referencesIn(code))
      used.insert(reference->variable);
  };
  for (const core::Term *claimed : program.claimedTerms)
    noteUses(*claimed);
  std::vector<core::Item> kept;
  size_t keptOfRun = 0;
  for (size_t i = program.items.size(); i-- > 0;) {
    core::Item &item = program.items[i];
    if (!alternatives.empty() && i < alternatives.back().second) {
      bool isLastChance = i == alternatives.back().first;
      bool isNeeded = used.contains(item.bindings[0].variable) ||
                      (isLastChance && keptOfRun == 0);
      keptOfRun = isLastChance ? 0 : keptOfRun + isNeeded;
      if (isLastChance)
        alternatives.pop_back();
      if (!isNeeded)
        continue;
    }
    noteUses(item);
    kept.push_back(std::move(item));
  }
  program.items.assign(std::move_iterator(kept.rbegin()),
                       std::move_iterator(kept.rend()));
}

/// No code may meet both the integers and the tags of another datatype.
bool Output::keepsNatAsInteger() const {
  const Datatypes &datatypes = context.datatypes;
  if (!context.rules.overloadsConstructors)
    return true;
  std::vector<Symbol> tags = datatypes.tagsOf(*datatypes.libraryNat);
  return !datatypes.mixesLibraryNat &&
         datatypes.familyOf({*datatypes.libraryNat}).size() == 1 &&
         std::all_of(tags.begin(), tags.end(), [&](Symbol tag) {
           return context.overloadable.at(tag)->members.size() == 1;
         });
}

void Output::finish() {
  completeFunctions();
  if (!alternatives.empty())
    dropUnusedValues();
  if (std::optional<DatatypeId> nat = context.datatypes.libraryNat)
    context.types[*nat].isMachineInteger = keepsNatAsInteger();
}

} // namespace subsume::nominal
