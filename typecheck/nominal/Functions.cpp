#include "typecheck/nominal/Functions.h"

#include "support/Components.h"
#include "typecheck/nominal/Attempts.h"
#include "typecheck/nominal/Hover.h"
#include "typecheck/nominal/heads/Fit.h"
#include "typecheck/nominal/heads/Heads.h"
#include "typecheck/nominal/matches/Matches.h"
#include "typecheck/nominal/shapes/Shapes.h"
#include "typecheck/nominal/tree/Names.h"

#include <fmt/core.h>

namespace subsume::nominal {
namespace {

/// An equation that is live at a new member, and the typings found for it.
struct Obligation {
  size_t equation;
  std::unique_ptr<Heads> heads;
  std::vector<Branch> typings;
  size_t chosen = 0;
};

struct NewMember {
  Global *function;
  size_t index;
  std::vector<Obligation> obligations;
  Binding binding{};
  /// Its place in FunctionChecker::stagedTypes.
  size_t staged = 0;

  Member &member() const { return function->members[index]; }
};

/// One function of the declaration.
struct Extension {
  const syntax::FunDefinition *syntax;
  Global *function;
  size_t oldMembers, oldEquations;
  std::vector<Annotations::Part> signature;
  std::vector<NewMember> members;
};

class FunctionChecker {
public:
  FunctionChecker(Context &context, const Passes &passes,
                  const syntax::FunDecl &decl)
      : context(context), passes(passes), decl(decl) {}

  std::vector<TypedMember> check();

private:
  Global &functionFor(const syntax::FunDefinition &definition);
  void resolveNames();
  void checkShapes(Extension &extension);
  void checkEquation(NewMember &member, size_t index, bool isOld);
  void requireLiveEquations(const Extension &extension) const;
  void checkTotality();
  void inferStagesOf(const std::vector<NewMember *> &members, bool isRecursive);
  void tryTypings(const std::vector<NewMember *> &members, bool isRecursive,
                  StageSearch *search);
  void assemble(NewMember &member);
  void report(const Extension &extension);

  Context &context;
  const Passes &passes;
  const syntax::FunDecl &decl;
  std::vector<Extension> extensions;
  /// An empty table, and then one for each set of members inferred together.
  std::vector<StagedTypes> stagedTypes{1};
};

Global &FunctionChecker::functionFor(const syntax::FunDefinition &definition) {
  syntax::Name name = definition.name;
  if (!decl.extends) {
    Global &function = context.addGlobal(Global::Kind::Function, name);
    context.terms.bind(name.symbol, {.global = &function});
    return function;
  }
  const TermName *meaning = context.terms.resolve(name);
  if (!meaning)
    context.terms.rejectUnknown(name, "function");
  if (meaning->global->kind != Global::Kind::Function)
    reject(ErrorClass::Scope, name.span,
           fmt::format("{} cannot be extended, since no `fun` made it",
                       backquoted(name.symbol.text())));
  return *meaning->global;
}

void FunctionChecker::resolveNames() {
  std::vector<syntax::Name> names;
  for (const syntax::FunDefinition &definition : decl.definitions)
    names.push_back(definition.name);
  requireDistinct(names, "name");
  for (const syntax::FunDefinition &definition : decl.definitions) {
    Global &function = functionFor(definition);
    extensions.push_back({&definition, &function, function.members.size(),
                          function.equations.size()});
    context.session.onRollback([&function, members = function.members.size(),
                                equations = function.equations.size(),
                                arity = function.arity] {
      function.members.resize(members);
      function.equations.resize(equations);
      function.arity = arity;
    });
  }
  for (Extension &extension : extensions) {
    if (const syntax::Type *signature = extension.syntax->signature)
      extension.signature = context.annotations.resolveParts(*signature);
    for (const syntax::Equation &equation : extension.syntax->equations)
      extension.function->equations.push_back(
          resolveEquation(context, equation));
  }
}

[[noreturn]] void rejectPatternCount(const Pattern &row,
                                     const std::string &contrast) {
  std::vector<Note> notes;
  if (std::any_of(row.parts.begin(), row.parts.end(), [](const Pattern *part) {
        return part->constructor &&
               part->parts.size() < part->constructor->arity;
      }))
    notes.push_back({"a constructor with its fields needs parentheses here, as "
                     "in `| (S n) =>`"});
  reject(ErrorClass::Type, row.span,
         fmt::format("this equation has {}, but {}",
                     counted(row.parts.size(), "pattern"), contrast),
         std::move(notes));
}

void FunctionChecker::checkShapes(Extension &extension) {
  Global &function = *extension.function;
  std::deque<Equation> &equations = function.equations;
  function.arity =
      equations.empty() ? 1 : equations[0].branch.pattern->parts.size();
  for (size_t e = extension.oldEquations; e < equations.size(); ++e) {
    const Pattern &row = *equations[e].branch.pattern;
    if (row.parts.empty())
      reject(ErrorClass::Type, row.span, "an equation needs a pattern",
             {{"a value with no parameter is a `def`"}});
    if (row.parts.size() != function.arity)
      rejectPatternCount(row, fmt::format("the first has {}", function.arity));
  }
  TypeId signature = function.members[0].type;
  size_t arrows = 0;
  for (TypeId rest = signature; context.types.is(rest, TypeKind::Arrow);
       rest = context.types.result(rest))
    ++arrows;
  if (arrows == 0)
    reject(ErrorClass::Type, extension.signature[0].span,
           fmt::format("a `fun` is a function, and {} is not the type of one",
                       context.session.show(signature)));
  if (arrows < function.arity)
    rejectPatternCount(*equations[0].branch.pattern,
                       fmt::format("the type {} has {}",
                                   context.session.show(signature),
                                   counted(arrows, "parameter")));
  for (size_t e = extension.oldEquations; e < equations.size(); ++e)
    inferShapes(context, equations[e].branch, signature);
}

/// Notes a pattern that is dead where the library's `Nat` meets another type.
void noteMixedNat(Context &context, const Pattern &row, TypeId member) {
  Datatypes &datatypes = context.datatypes;
  if (!datatypes.libraryNat || datatypes.mixesLibraryNat)
    return;
  HeadTypes heads(context);
  for (const Pattern *pattern : row.parts) {
    Fit fit(heads, *pattern, heads.fixed(context.types.param(member)));
    member = context.types.result(member);
    for (const Fit::Part &part : fit.dead) {
      DatatypeSet owners = relativesOf(context, *part.pattern);
      owners.push_back(*heads.headAt(*part.type));
      if (std::count(owners.begin(), owners.end(), datatypes.libraryNat) > 0)
        datatypes.mixesLibraryNat = true;
    }
  }
  if (datatypes.mixesLibraryNat)
    context.session.onRollback([&] { datatypes.mixesLibraryNat = false; });
}

void FunctionChecker::checkEquation(NewMember &member, size_t index,
                                    bool isOld) {
  Branch &equation = member.function->equations[index].branch;
  TypeId type = member.member().type;
  noteMixedNat(context, *equation.pattern, type);
  Obligation obligation{index};
  try {
    obligation.heads =
        Heads::of(context, {.equation = &equation, .signature = type});
  } catch (CompileError &error) {
    if (member.function->members.size() > 1)
      error.diagnostic.notes.push_back(
          {fmt::format("{} equation is checked at the type {}",
                       isOld ? "this earlier" : "the",
                       context.session.show(type)),
           member.member().self->span});
    throw;
  }
  obligation.heads->findTyping([&](const Typing &typing) {
    if (typing.equation)
      obligation.typings.push_back(*typing.equation);
    return true;
  });
  if (!obligation.typings.empty())
    member.obligations.push_back(std::move(obligation));
}

void FunctionChecker::requireLiveEquations(const Extension &extension) const {
  const std::deque<Equation> &equations = extension.function->equations;
  for (size_t e = extension.oldEquations; e < equations.size(); ++e)
    if (!equations[e].branch.isLive)
      reject(
          ErrorClass::Type, equations[e].branch.pattern->span,
          "no type in this signature has a value that matches this equation",
          {{"nothing would check its right side; add a type, or remove it"}});
}

void FunctionChecker::assemble(NewMember &member) {
  std::vector<Branch> equations;
  for (const Obligation &obligation : member.obligations)
    equations.push_back(obligation.typings[obligation.chosen]);
  member.binding =
      bindingOf(context, *member.function, member.member(), equations);
}

void FunctionChecker::inferStagesOf(const std::vector<NewMember *> &members,
                                    bool isRecursive) {
  passes.withStageSearch(context, [&](StageSearch *search) {
    tryTypings(members, isRecursive, search);
  });
}

void FunctionChecker::tryTypings(const std::vector<NewMember *> &members,
                                 bool isRecursive, StageSearch *search) {
  auto attempt = [&] {
    std::vector<Binding> bindings;
    std::vector<TypeId> rigidStages;
    for (NewMember *member : members) {
      assemble(*member);
      bindings.push_back(member->binding);
      TypeList own = member->member().writtenStages;
      rigidStages.insert(rigidStages.end(), own.begin(), own.end());
    }
    Group group{bindings, isRecursive, {}, rigidStages};
    InferredStages stages = passes.inferStages(context, group, search);
    stagedTypes.push_back(std::move(stages.staged));
    for (size_t i = 0; i < members.size(); ++i) {
      members[i]->member().stages = std::move(stages.schemes[i]);
      members[i]->staged = stagedTypes.size() - 1;
    }
  };
  Attempts attempts;
  if (attempts.passes(attempt))
    return;
  std::vector<Obligation *> digits;
  for (NewMember *member : members)
    for (Obligation &obligation : member->obligations) {
      obligation.typings.clear();
      obligation.heads->findTyping([&](const Typing &typing) {
        obligation.typings.push_back(*typing.equation);
        return obligation.typings.size() > Attempts::maxAttempts;
      });
      digits.push_back(&obligation);
    }
  // Counts through the combinations, as an odometer does.
  do {
    auto digit = digits.begin();
    for (; digit != digits.end() &&
           ++(*digit)->chosen == (*digit)->typings.size();
         ++digit)
      (*digit)->chosen = 0;
    if (digit == digits.end())
      attempts.fail();
  } while (!attempts.passes(attempt));
}

/// A function from outside the declaration is used at members that are known to
/// stop, so only cycles inside it count.
void FunctionChecker::checkTotality() {
  std::unordered_map<const Global *, uint32_t> numbers;
  for (const Extension &extension : extensions)
    numbers.emplace(extension.function, numbers.size());
  NodeLists callees(extensions.size());
  for (size_t f = 0; f < extensions.size(); ++f)
    for (const Equation &equation : extensions[f].function->equations)
      for (const Global *callee : equation.callees)
        if (numbers.contains(callee))
          callees[f].push_back(numbers[callee]);

  for (std::vector<uint32_t> &component : stronglyConnected(callees)) {
    std::sort(component.begin(), component.end());
    std::vector<const Global *> functions;
    std::vector<NewMember *> members;
    for (uint32_t f : component) {
      functions.push_back(extensions[f].function);
      for (NewMember &member : extensions[f].members)
        members.push_back(&member);
    }
    passes.guardEquations(context, functions);
    if (!context.rules.hasStages)
      continue;
    const std::vector<uint32_t> &called = callees[component[0]];
    if (component.size() > 1 ||
        std::count(called.begin(), called.end(), component[0]) > 0)
      inferStagesOf(members, true);
    else
      for (NewMember *member : members)
        inferStagesOf({member}, false);
  }
}

void FunctionChecker::report(const Extension &extension) {
  Reachability reachability(context);
  std::map<size_t, std::vector<const Obligation *>> byEquation;
  std::map<size_t, const StagedTypes *> firstStages;
  for (const NewMember &member : extension.members)
    for (const Obligation &obligation : member.obligations)
      if (obligation.equation >= extension.oldEquations) {
        reachability.add(*obligation.typings[obligation.chosen].body);
        byEquation[obligation.equation].push_back(&obligation);
        firstStages.emplace(obligation.equation, &stagedTypes[member.staged]);
      }
  for (const auto &entry : byEquation) {
    const std::vector<const Obligation *> &live = entry.second;
    reachability.warn(*extension.function->equations[entry.first].branch.body,
                      [&](const Branch &branch) {
                        return std::any_of(
                            live.begin(), live.end(), [&](auto *at) {
                              return at->heads->canBeLive(branch);
                            });
                      });
    const Branch &typed = live[0]->typings[live[0]->chosen];
    const StagedTypes &staged = *firstStages[entry.first];
    notePattern(context, staged, *typed.pattern);
    noteTerm(context, staged, *typed.body);
  }
  noteGlobal(context, *extension.function, extension.syntax->name.span);
}

std::vector<TypedMember> FunctionChecker::check() {
  resolveNames();
  for (Extension &extension : extensions)
    addMembers(context, *extension.function, extension.signature);
  for (const Extension &extension : extensions)
    if (extension.signature.empty())
      reject(ErrorClass::Type, extension.syntax->name.span,
             fmt::format("{} needs a signature",
                         backquoted(extension.function->name.text())),
             {{"write `: A -> B` after its name; only a `def` has its types "
               "inferred"}});
  for (Extension &extension : extensions)
    checkShapes(extension);
  for (const Extension &extension : extensions)
    requireNoOverlap(context, *extension.function);
  for (Extension &extension : extensions) {
    Global &function = *extension.function;
    for (size_t m = extension.oldMembers; m < function.members.size(); ++m) {
      function.members[m].stages = {}; // They are yet to be proved.
      extension.members.push_back({&function, m});
    }
  }
  for (Extension &extension : extensions)
    for (NewMember &member : extension.members)
      for (size_t e = 0; e < extension.function->equations.size(); ++e)
        checkEquation(member, e, e < extension.oldEquations);
  for (const Extension &extension : extensions)
    requireLiveEquations(extension);
  for (const Extension &extension : extensions)
    for (const NewMember &member : extension.members)
      requireCoverage(context, *extension.function, member.member().type,
                      member.member().self->span);
  checkTotality();

  std::vector<TypedMember> typed;
  for (Extension &extension : extensions) {
    report(extension);
    for (NewMember &member : extension.members) {
      assemble(member);
      typed.push_back({member.function, member.index, member.binding});
    }
  }
  return typed;
}

} // namespace

void declareFunctions(Context &context, const Passes &passes, Output &output,
                      const syntax::FunDecl &decl) {
  output.defineMembers(FunctionChecker(context, passes, decl).check(),
                       decl.span);
}

void addMembers(Context &context, Global &global,
                const std::vector<Annotations::Part> &parts) {
  for (const Annotations::Part &part : parts) {
    TypeId plain = context.facts.withoutStages(part.type);
    std::vector<TypeId> own = context.facts.variablesOf(plain);
    std::erase_if(own, [&](TypeId variable) {
      return std::count(part.types.begin(), part.types.end(), variable) == 0;
    });
    if (global.members.empty())
      global.generics = own;
    bool fits = own.size() == global.generics.size();
    Member member = context.writtenMember(
        fits ? context.facts.substitute(part.type, own, global.generics)
             : part.type);
    if (!global.members.empty() &&
        !(fits &&
          context.facts.haveOneShape(global.members[0].type, member.type)))
      reject(ErrorClass::Overloading, part.span,
             fmt::format("one name cannot have both the types {} and {}",
                         context.session.show(global.members[0].type),
                         context.session.show(plain)),
             {{"its types may differ only in the names of datatypes, and those "
               "must have equally many parameters"}});
    member.writtenStages = context.arena.copy(part.stages);
    member.self = context.arena.make(Local{global.name, part.span});
    global.members.push_back(std::move(member));
  }
}

} // namespace subsume::nominal
