// One checker for the five calculi, as a row of passes that each selects from:
//
//   tree/     syntax to Tree, with names resolved            all
//   shapes/   ML inference                                   all
//   heads/    a datatype for each position                   the `cs` calculi
//   matches/  coverage                                       all
//   guard/    recursion on parts of a parameter              the guarded ones
//   stages/   recursion on smaller stages                    the sized ones
//   emit/     Tree to typed core                             all
//
// data/ checks `data` and `subtype`, and solver/ searches for heads and for
// decreasing parameters.
//
// The end of this file chooses the passes and their rules. Definitions runs the
// row for a `def`, and Claims for `check` and `ask`. Constructor subtyping adds
// the two files `WithHeads`, and Functions for a `fun`.

#include "typecheck/nominal/Nominal.h"

#include "support/DeepStack.h"
#include "typecheck/nominal/Claims.h"
#include "typecheck/nominal/Definitions.h"
#include "typecheck/nominal/Functions.h"
#include "typecheck/nominal/Hover.h"
#include "typecheck/nominal/data/DataDeclarations.h"
#include "typecheck/nominal/emit/Emitter.h"
#include "typecheck/nominal/guard/Guard.h"
#include "typecheck/nominal/heads/Labelling.h"
#include "typecheck/nominal/stages/Stages.h"
#include "typecheck/nominal/tree/Names.h"
#include "typecheck/shared/Bindings.h"
#include "typecheck/shared/Elaborator.h"

#include <utility>

namespace subsume::nominal {
namespace {

class NominalElaborator final : public Elaborator {
public:
  NominalElaborator(Session &session, Rules rules, Passes passes)
      : passes(passes), context(session, rules), output(context) {
    for (const core::Builtin &builtin : core::builtins())
      bindBuiltin({Symbol(builtin.name)}, builtin);
  }

  TypeResolver &resolver() override { return context.annotations; }

  void declareData(const syntax::DataDecl &decl) override {
    nominal::declareData(context, decl);
  }
  void
  declareSubtypes(std::span<const syntax::SubtypeDecl *const> run) override {
    nominal::declareSubtypes(context, run);
  }
  void declareFunctions(const syntax::FunDecl &decl) override {
    nominal::declareFunctions(context, passes, output, decl);
  }

  void assumeValue(const syntax::AssumeValueDecl &decl) override {
    if (context.session.inBundledLibrary)
      bindPrimitive(decl);
    else
      assume(decl.name, *decl.type);
  }

  void define(const syntax::DefDecl &decl) override {
    for (Group *group : resolveDefinition(context, decl)) {
      Definition definition = check(*group, Purpose::Define);
      output.define(definition, decl.span);
      for (Global *global : definition.globals)
        bind(*global);
    }
  }

  void print(const syntax::PrintDecl &decl) override {
    const core::Term *value = evaluate(*decl.expr);
    context.session.program.items.push_back(
        {core::ItemKind::Print, decl.span, {}, value});
  }

  ClaimAnswer decide(const syntax::Claim &claim, Detail detail) override {
    return decideClaim(context, passes, output,
                       claim.as<syntax::RelationClaim>(), detail);
  }
  std::vector<std::string> describe(const syntax::Operand &operand) override {
    return describeOperand(context, passes, output, operand);
  }
  const core::Term *elaborateAlone(const syntax::Expr &expr) override {
    output.completeFunctions();
    Group &group = *groupFor(context, resolveExpr(context, expr));
    Definition definition = check(group, Purpose::Evaluate);
    Expr &shapes = *group.bindings[0].value;
    if (!context.session.program.derivesCoercions() && reviveBranches(shapes))
      return Emitter(context, output.upcasts, false).emit(shapes);
    return output.termOf(definition);
  }

  void poison(const syntax::DeclaredName &name) override {
    if (name.space == syntax::NameSpace::Constructor)
      context.constructors.poison(name.name.symbol);
    else if (name.space == syntax::NameSpace::Term)
      context.terms.poison(name.name.symbol);
  }

  /// A header with no stage does not say what the body would have given, so
  /// with stages its uses could fail for nothing.
  bool assumeHeaders(const syntax::DefDecl &decl) override {
    std::vector<const syntax::Type *> headers;
    for (const syntax::Binding &binding : decl.bindings)
      headers.push_back(headerOf(binding, context.arena));
    if (context.rules.hasStages ||
        std::count(headers.begin(), headers.end(), nullptr) > 0)
      return false;
    for (size_t i = 0; i < headers.size(); ++i)
      assume(decl.bindings[i].name, *headers[i]);
    return true;
  }

  std::function<void()>
  hideForeignFacts(const std::function<bool(FileId)> &isVisible) override {
    return context.hideForeignMembers(isVisible);
  }

  void finish() override { output.finish(); }

private:
  Definition check(Group &group, Purpose purpose) {
    return passes.checkDefinition(context, passes, group, purpose);
  }

  void bind(Global &global) {
    context.terms.bind(global.name, {.global = &global});
    if (global.span.known())
      noteGlobal(context, global, global.span);
  }

  void assume(syntax::Name name, const syntax::Type &signature) {
    Global &global = context.addGlobal(Global::Kind::Value, name);
    addMembers(context, global, context.annotations.resolveParts(signature));
    output.assume(global, name.span);
    bind(global);
  }

  void bindBuiltin(syntax::Name name, const core::Builtin &builtin) {
    Global &global = context.addGlobal(Global::Kind::Builtin, name);
    global.builtin = &builtin;
    global.arity = builtin.params.size();
    global.members = {
        context.writtenMember(core::typeOf(context.types, builtin))};
    bind(global);
  }

  /// `ofInt` and `toInt`, which their types tell apart.
  void bindPrimitive(const syntax::AssumeValueDecl &decl) {
    TypeId type = context.annotations.resolve(*decl.type);
    TypeId param = context.types.param(type);
    primitives.push_back({decl.name.symbol.text(),
                          param == intType ? core::Primitive::NatOfInt
                                           : core::Primitive::NatToInt,
                          {param},
                          context.types.result(type)});
    bindBuiltin(decl.name, primitives.back());
  }

  /// A normal form must not lose the branches that are dead in the one typing
  /// that was found. Gives whether there were any.
  static bool reviveBranches(Expr &expr) {
    checkStackDepth();
    bool found = false;
    for (Branch &branch : expr.branches)
      found = !std::exchange(branch.isLive, true) || found;
    forEachChild(expr,
                 [&](Expr &child) { found = reviveBranches(child) || found; });
    return found;
  }

  const core::Term *evaluate(const syntax::Expr &expr) {
    Group &group = *groupFor(context, resolveExpr(context, expr));
    return output.termOf(check(group, Purpose::Evaluate));
  }

  const Passes passes;
  Context context;
  Output output;
  std::deque<core::Builtin> primitives;
};

enum class Totality : uint8_t { None, Guard, Stages };

struct Variant {
  /// Constructor subtyping: ML inference finds shapes, and a solver the heads.
  bool infersHeads;
  Totality totality;
};

Rules rulesOf(Variant variant) {
  bool hasStages = variant.totality == Totality::Stages;
  return {.recurrence = variant.infersHeads ? Recurrence::StrictlyPositive
                        : hasStages         ? Recurrence::Positive
                                            : Recurrence::Result,
          .overloadsConstructors = variant.infersHeads,
          .recursesOnlyInFunctions = variant.infersHeads,
          .fitsPatterns = variant.infersHeads,
          .hasStages = hasStages,
          .stagesAreCoercions = hasStages && !variant.infersHeads};
}

Passes passesOf(Variant variant) {
  Passes passes = variant.infersHeads
                      ? Passes{checkMinimalTypes, decideForAllTypes}
                      : Passes{checkOnlyTyping, decideForSomeType};
  if (variant.totality == Totality::Guard) {
    passes.guardGroup =
        variant.infersHeads ? guardByAllParts : guardByRecursiveFields;
    passes.guardEquations = guardEquations;
  } else if (variant.totality == Totality::Stages) {
    passes.withStageSearch = withStageSearch;
    passes.inferStages = inferStages;
  }
  return passes;
}

template <Variant variant>
Calculus row(std::string_view name, std::string_view summary) {
  using enum Construct;
  Calculus calculus{
      .name = name,
      .author = "Frade",
      .summary = summary,
      .constructs = matchingAnd({Data}),
      .libraries = {{.name = "nat"}},
      .recursionWaits = true,
      .makeElaborator = [](Session &session) -> std::unique_ptr<Elaborator> {
        return std::make_unique<NominalElaborator>(session, rulesOf(variant),
                                                   passesOf(variant));
      }};
  std::vector<Construct> &constructs = calculus.constructs;
  if (variant.infersHeads)
    constructs.insert(constructs.end(), {Extends, Overloading, Meet});
  if (variant.totality == Totality::Stages)
    constructs.push_back(Stage);
  else if (variant.infersHeads)
    calculus.algorithms = namesIn(algorithms);
  if (variant.totality != Totality::None)
    calculus.reductionSteps = 10'000'000;
  return calculus;
}

} // namespace

Calculus sizedRow() {
  return row<Variant{false, Totality::Stages}>("sized",
                                               "type-based termination");
}

Calculus guardedRow() {
  return row<Variant{false, Totality::Guard}>(
      "guarded", "recursion guarded by destructors");
}

Calculus csRow() {
  return row<Variant{true, Totality::None}>(
      "cs", "constructor subtyping, with general recursion");
}

Calculus csGuardedRow() {
  return row<Variant{true, Totality::Guard}>(
      "cs_guarded", "constructor subtyping, total by the guard condition");
}

Calculus csSizedRow() {
  return row<Variant{true, Totality::Stages}>(
      "cs_sized", "constructor subtyping, total by stages");
}

} // namespace subsume::nominal
