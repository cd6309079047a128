// The declarations of `fmeet`. Each term is read into phrases, typed by
// synthesis, and then either erased or translated with its coercions.

#include "typecheck/pierce/Fmeet.h"

#include "typecheck/pierce/CanonicalSubtyping.h"
#include "typecheck/pierce/Claims.h"
#include "typecheck/pierce/DeadEnds.h"
#include "typecheck/pierce/Erasure.h"
#include "typecheck/pierce/Primitives.h"
#include "typecheck/pierce/Translation.h"
#include "typecheck/shared/Bindings.h"
#include "typecheck/shared/Derivations.h"
#include "typecheck/shared/Elaborator.h"

#include <fmt/core.h>

namespace subsume::pierce {
namespace {

using core::Term;

/// The passes over the term of one declaration, and what they make.
class TermPasses {
public:
  TermPasses(Session &session, FmeetTypes &fmeet, Scope<Binder *> &variables)
      : reader(session, variables), session(session), fmeet(fmeet),
        program(session.program), synthesis(session, fmeet),
        translation(session, fmeet) {}

  /// A typing whose type is known to be minimal.
  const Typing &minimal(Phrase &phrase) {
    const Typing &typing = synthesize(phrase);
    if (typing.doubt)
      fmeet.reject(*typing.doubt);
    return typing;
  }
  const Typing &synthesize(Phrase &phrase) {
    const Typing *typing = nullptr;
    try {
      typing = synthesis.synthesize(phrase);
    } catch (const CompileError &) {
      noteMentions();
      throw;
    }
    noteMentions();
    for (const Typing *deadEnd : synthesis.deadEnds)
      warnOfDeadEnd(session, fmeet, *deadEnd);
    return *typing;
  }

  /// The term for `typing`, used at the supertype `target`.
  const Term *compile(const Typing &typing, TypeId target) {
    if (program.derivesCoercions())
      return translation.coerce(translation.translate(typing), target);
    return program.coerce(erase(program, *typing.phrase), underived, target);
  }
  std::vector<core::Binding> compileGroup(const Typing &typing) {
    return program.derivesCoercions() ? translation.translateGroup(typing)
                                      : eraseGroup(program, *typing.phrase);
  }

  /// Code that never runs may have been dropped. A term depends on the assumed
  /// constants that it names all the same, and in every mode.
  const Term *keepAssumption(const Term *term) {
    if (!reader.assumption)
      return term;
    const Term *use = program.reference(reader.assumption->span,
                                        reader.assumption->binder->variable);
    return program.let(program.declare({Symbol("_"), use->type}), use, term);
  }

  PhraseReader reader;

private:
  void noteMentions() {
    for (auto [span, binder] : reader.mentions) {
      auto local = synthesis.typesOfVariables.find(binder);
      bool isLocal = binder->number > 0;
      if (isLocal && local == synthesis.typesOfVariables.end())
        continue;
      std::string text;
      for (TypeId type : isLocal ? local->second : std::vector{binder->type})
        text += (text.empty() ? " : " : ", ") + fmeet.text(type);
      session.index.occurrences.push_back(
          {span, binder->name.span, binder->name.symbol.str() + text});
    }
  }

  Session &session;
  FmeetTypes &fmeet;
  core::Program &program;
  Synthesis synthesis;
  Translation translation;
};

struct Algorithm {
  std::string_view name;
  /// Null for the default.
  std::unique_ptr<Subtyping> (*make)(TypeStore &, uint64_t steps);
};

template <typename Search, auto... rules>
std::unique_ptr<Subtyping> make(TypeStore &types, uint64_t steps) {
  return std::make_unique<Search>(types, steps, rules...);
}

constexpr Algorithm algorithms[] = {
    {"queue", nullptr},
    {"canonical", make<CanonicalSubtyping>},
    {"kernel", make<QueueSubtyping, QuantifierRule::Kernel>},
    {"naive", make<DirectSubtyping>},
};

class FmeetElaborator final : public Elaborator {
public:
  explicit FmeetElaborator(Session &session)
      : session(session), program(session.program), types(session.types),
        fmeet(session), comparison(makeComparison()) {
    session.track(variables);
    for (const core::Builtin &builtin : core::builtins())
      bindGlobal({.name = {Symbol(builtin.name)},
                  .builtin = &builtin,
                  .type = core::typeOf(types, builtin)});
  }

  TypeResolver &resolver() override { return fmeet; }

  void assumeType(const syntax::AssumeTypeDecl &decl) override {
    TypeId bound = decl.bound ? fmeet.resolve(*decl.bound) : topType;
    TypeId variable = fmeet.bindBounded(decl.name, BoundKind::Upper, bound);
    fmeet.derivation.evidence.assume(variable);
    fmeet.scopeLevel = types[variable].level;
  }

  void assumeValue(const syntax::AssumeValueDecl &decl) override {
    TypeId type = fmeet.resolve(*decl.type);
    if (!session.inBundledLibrary)
      return assume(decl.span, decl.name, type);
    const Term *value = primitiveTerm(program, fmeet.derivation.evidence,
                                      decl.name.symbol, decl.name.span, type);
    addItem(core::ItemKind::Define, decl.span,
            {{declareGlobal(decl.name, type, false), value}});
  }

  void define(const syntax::DefDecl &decl) override {
    if (decl.recursive)
      return defineGroup(decl);
    syntax::Name name = decl.bindings[0].name;
    TermPasses passes(session, fmeet, variables);
    const Typing &typing =
        passes.minimal(*passes.reader.rightSide(decl.bindings[0]));
    warnIfTop(session, fmeet, typing, name.span,
              backquoted(name.symbol.text()));
    const Term *value =
        passes.keepAssumption(passes.compile(typing, typing.type));
    bool isAssumed = passes.reader.assumption.has_value();
    addItem(core::ItemKind::Define, decl.span,
            {{declareGlobal(name, typing.type, isAssumed), value}});
  }

  void print(const syntax::PrintDecl &decl) override {
    TermPasses passes(session, fmeet, variables);
    const Typing &typing = passes.synthesize(*passes.reader.read(*decl.expr));
    Span span = decl.expr->span;
    std::optional<TypeId> base = printedType(span, typing.type);
    // `Int` comes first, so no smaller type would print differently.
    if (typing.doubt && base != intType)
      fmeet.reject(*typing.doubt);
    warnIfTop(session, fmeet, typing, span, "this term");
    const Term *value = base ? passes.compile(typing, *base)
                             : program.literal(span, opaqueText(typing.type));
    program.items.push_back(
        {core::ItemKind::Print, decl.span, {}, passes.keepAssumption(value)});
  }

  ClaimAnswer decide(const syntax::Claim &claim, Detail detail) override {
    const auto &relation = claim.as<syntax::RelationClaim>();
    bool isSubtyping = relation.relation == syntax::Relation::Subtype;
    std::optional<Undecided> doubt;
    TypeId left = typeOf(relation.left, isSubtyping ? &doubt : nullptr);
    TypeId right = typeOf(relation.right);
    ClaimAnswer forward = claimSubtype(claim.span, left, right, detail);
    if (doubt && forward.answer != Answer::Yes)
      fmeet.reject(*doubt);
    if (isSubtyping)
      return forward;
    std::string conclusion;
    if (detail == Detail::Derivation)
      conclusion = fmeet.text(left, 60) + " == " + fmeet.text(right, 60);
    return bothWays(std::move(conclusion), std::move(forward), [&] {
      return claimSubtype(claim.span, right, left, detail);
    });
  }

  std::vector<std::string> describe(const syntax::Operand &operand) override {
    constexpr size_t width = 10'000;
    return {fmeet.text(typeOf(operand), width)};
  }

  const Term *elaborateAlone(const syntax::Expr &expr) override {
    TermPasses passes(session, fmeet, variables);
    const Typing &typing = passes.minimal(*passes.reader.read(expr));
    return passes.compile(typing, typing.type);
  }

  void poison(const syntax::DeclaredName &name) override {
    if (name.space == syntax::NameSpace::Term)
      variables.poison(name.name.symbol);
  }

  bool assumeHeaders(const syntax::DefDecl &decl) override {
    Arena arena;
    for (const syntax::Binding &binding : decl.bindings) {
      const syntax::Type *header = headerOf(binding, arena);
      if (!header)
        return false;
      assume(decl.span, binding.name, fmeet.resolve(*header));
    }
    return true;
  }

private:
  std::unique_ptr<Subtyping> makeComparison() {
    const Algorithm *chosen = findNamed(algorithms, session.options.subtyping);
    return chosen && chosen->make ? chosen->make(types, fmeet.subtyping.steps)
                                  : nullptr;
  }

  ClaimAnswer claimSubtype(Span span, TypeId sub, TypeId super, Detail detail) {
    auto whyNot = [&]() -> std::vector<std::string> {
      Answer truth =
          comparison ? fmeet.subtyping.decide(sub, super) : Answer::No;
      if (truth == Answer::No)
        return fmeet.whyNot(sub, super);
      if (truth == Answer::Yes)
        return {missedBy(session.options.subtyping)};
      return {"the default algorithm runs out of fuel on this claim"};
    };
    ClaimAnswer result = answerClaim(
        program, comparison ? *comparison : fmeet.subtyping, sub, super, detail,
        [&] { return fmeet.derivation.derive(sub, super); }, whyNot);
    if (result.answer == Answer::Yes)
      session.noteProof(span, sub, super,
                        [&] { return fmeet.derive(span, sub, super); });
    return result;
  }

  /// Given a place for its `doubt`, the type of a term need not be minimal.
  TypeId typeOf(const syntax::Operand &operand,
                std::optional<Undecided> *doubt = nullptr) {
    if (operand.type)
      return fmeet.resolve(*operand.type);
    TermPasses passes(session, fmeet, variables);
    Phrase &phrase = *passes.reader.read(*operand.typeOf);
    const Typing &typing =
        doubt ? passes.synthesize(phrase) : passes.minimal(phrase);
    if (doubt && typing.doubt)
      *doubt = *typing.doubt;
    if (session.options.keepsProofs)
      session.noteClaimedTerm(passes.compile(typing, typing.type));
    return typing.type;
  }

  void defineGroup(const syntax::DefDecl &decl) {
    TermPasses passes(session, fmeet, variables);
    Phrase *group = nullptr;
    {
      LocalScope scope(variables);
      group = passes.reader.recursiveGroup(decl.span, decl.bindings, nullptr);
    }
    std::vector<core::Binding> bindings =
        passes.compileGroup(passes.synthesize(*group));
    for (size_t i = 0; i < bindings.size(); ++i) {
      const Binder &local = *group->binders[i];
      bindings[i].value = passes.keepAssumption(bindings[i].value);
      bindGlobal({.name = local.name,
                  .isAssumed = passes.reader.assumption.has_value(),
                  .type = local.type,
                  .variable = local.variable});
    }
    addItem(core::ItemKind::DefineRec, decl.span, std::move(bindings));
  }

  std::optional<TypeId> printedType(Span span, TypeId type) {
    for (TypeId base : {intType, realType, boolType, stringType, unitType})
      if (fmeet.holds(span, type, base))
        return base;
    return std::nullopt;
  }

  std::string_view opaqueText(TypeId type) {
    for (TypeKind former : {TypeKind::Arrow, TypeKind::Forall})
      for (TypeId part : basisOf(types, type, former))
        if (!fmeet.subtyping.isTop(part))
          return "<fun>";
    return "<top>";
  }

  void assume(Span span, syntax::Name name, TypeId type) {
    addItem(core::ItemKind::Assume, span,
            {{declareGlobal(name, type, true), nullptr}});
  }

  core::VariableId declareGlobal(syntax::Name name, TypeId type,
                                 bool isAssumed) {
    session.noteName(name.span, name.span, [&] {
      return fmt::format("{} : {}", name.symbol.text(), fmeet.text(type));
    });
    Binder &binder =
        bindGlobal({.name = name, .isAssumed = isAssumed, .type = type});
    return declareVariable(program, binder, type);
  }

  Binder &bindGlobal(const Binder &binder) {
    variables.bind(binder.name.symbol, &globals.emplace_back(binder));
    return globals.back();
  }

  void addItem(core::ItemKind kind, Span span,
               std::vector<core::Binding> bindings) {
    program.items.push_back({kind, span, std::move(bindings)});
  }

  Session &session;
  core::Program &program;
  TypeStore &types;
  FmeetTypes fmeet;
  /// The algorithm that `--subtyping` chose for claims, if not the default.
  std::unique_ptr<Subtyping> comparison;
  std::deque<Binder> globals;
  Scope<Binder *> variables;
};

} // namespace

Calculus fmeetRow() {
  using enum Construct;
  return {
      .name = "fmeet",
      .author = "Pierce",
      .summary = "intersections with bounded polymorphism",
      .constructs = {Meet, Forall, BoundedAssume, For, LambdaAlternatives,
                     Probe, Sequence, Assign},
      .hasTop = true,
      .logic = {.hasIntBelowReal = true, .hasDistribution = true},
      .semantics = {.order = EvaluationOrder::ByNeed},
      .algorithms = namesIn(algorithms),
      .libraries = {{.name = "overloading", .computesWithCoercions = true},
                    {.name = "forsythe",
                     .computesWithCoercions = true,
                     .runsByName = true}},
      .makeElaborator = [](Session &session) -> std::unique_ptr<Elaborator> {
        return std::make_unique<FmeetElaborator>(session);
      }};
}

} // namespace subsume::pierce
