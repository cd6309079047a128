#include "typecheck/fcc/WrittenCoercions.h"

#include "support/DeepStack.h"
#include "typecheck/fcc/Blocks.h"

#include <fmt/core.h>

namespace subsume::fcc {

CoercionId WrittenCoercions::declare(const syntax::CoercionDecl &decl) {
  CoercionId coercion = CoercionTerms::declare(decl);
  lemmaNames.insert(decl.name.symbol);
  setLemma(decl.name.symbol, coercion);
  return coercion;
}

void WrittenCoercions::setLemma(Symbol name, CoercionId coercion) {
  CoercionId shadowed = prover.context.declareLemma(name, coercion);
  session.onRollback(
      [this, name, shadowed] { prover.context.declareLemma(name, shadowed); });
}

void WrittenCoercions::noteImport() {
  for (Symbol name : lemmaNames)
    if (const Meaning *meaning = names.findLatest(name))
      setLemma(name, meaning->coercion);
}

std::function<void()> WrittenCoercions::hideForeignFacts() {
  std::vector<std::pair<Symbol, CoercionId>> hidden;
  for (Symbol name : lemmaNames)
    if (names.findLatest(name) && !names.find(name))
      hidden.emplace_back(name, prover.context.declareLemma(name, underived));
  if (hidden.empty())
    return nullptr;
  return [this, hidden = std::move(hidden)] {
    for (auto [name, coercion] : hidden)
      if (!names.find(name))
        prover.context.declareLemma(name, coercion);
  };
}

void WrittenCoercions::requireGuarded(const syntax::FixCoercion &fix) {
  if (guarded.erase(&fix))
    return;
  std::unordered_multiset<Symbol> unguarded{fix.name.symbol};
  rejectUnguarded(*fix.body, unguarded);
}

/// Looks at all of `coercion` that is under no `->` and no `*`.
void WrittenCoercions::rejectUnguarded(
    const syntax::Coercion &coercion,
    std::unordered_multiset<Symbol> &unguarded) {
  checkStackDepth();
  if (coercion.is<syntax::NameCoercion>()) {
    Symbol name = coercion.as<syntax::NameCoercion>().name.symbol;
    if (unguarded.contains(name))
      reject(ErrorClass::Contractive, coercion.span,
             fmt::format("{} must stand under a `->` or a `*` inside its `fix`",
                         backquoted(name.text())),
             {{"`;` and `gen` guard nothing, and an unguarded `fix` could "
               "prove anything"}});
  } else if (coercion.is<syntax::ComposeCoercion>()) {
    rejectUnguarded(*coercion.as<syntax::ComposeCoercion>().first, unguarded);
    rejectUnguarded(*coercion.as<syntax::ComposeCoercion>().second, unguarded);
  } else if (coercion.is<syntax::GenCoercion>()) {
    rejectUnguarded(*coercion.as<syntax::GenCoercion>().body, unguarded);
  } else if (coercion.is<syntax::FixCoercion>()) {
    const auto &fix = coercion.as<syntax::FixCoercion>();
    unguarded.insert(fix.name.symbol);
    rejectUnguarded(*fix.body, unguarded);
    unguarded.erase(unguarded.find(fix.name.symbol));
    guarded.insert(&fix);
  }
}

CoercionId
WrittenCoercions::quantifierCoercion(const syntax::Coercion &coercion) {
  return coercion.is<syntax::GenCoercion>()
             ? gen(coercion.as<syntax::GenCoercion>(), 0)
             : inst(coercion.as<syntax::InstCoercion>());
}

/// CoerGen, from the binder at `position` on.
CoercionId WrittenCoercions::gen(const syntax::GenCoercion &coercion,
                                 size_t position) {
  checkStackDepth();
  if (position == coercion.binders.size())
    return elaborate(*coercion.body);
  const syntax::Binder &binder = coercion.binders[position];
  TypeId some = resolver.resolveBinder(binder);
  prover.solve(binder.span, some, {}, Prover::Wanted::Answer);
  NamedOpening opening(session, resolver, prover.context, some, binder.names);
  CoercionId body = gen(coercion, position + 1);
  TypeId source = coercions[body].source;
  if (std::optional<size_t> found = opening.variableIn(source))
    reject(ErrorClass::Type, binder.names[*found].span,
           fmt::format("{} cannot be generalized, since it occurs in {}, the "
                       "source of the coercion",
                       session.show(opening.variables[*found]),
                       session.show(source)));
  TypeId target =
      forms.bind(TypeKind::BlockForall, types.blockOf(some),
                 types.abstract(coercions[body].target, opening.variables),
                 symbolsOf(binder.names));
  return build.generalization(opening.outside(source), target, opening, body);
}

/// CoerInst, for each block that the types fill.
CoercionId WrittenCoercions::inst(const syntax::InstCoercion &coercion) {
  TypeId type = resolver.resolve(*coercion.quantified);
  std::vector<TypeId> all = resolver.resolveArguments({&coercion.argument, 1});
  Span span = coercion.argument->span;
  std::vector<CoercionId> steps;
  for (TypeList rest = all; !rest.empty();) {
    TypeId binder = forms.unfoldFully(type);
    if (!forms.isForall(binder))
      reject(ErrorClass::Type, steps.empty() ? coercion.quantified->span : span,
             steps.empty()
                 ? "`inst` needs a `forall`, but this is " + session.show(type)
                 : fmt::format("too many types: after {} comes {}, which is no "
                               "`forall`",
                               all.size() - rest.size(), session.show(type)));
    TypeList arguments = takeArguments(forms, span, binder, rest, binder);
    steps.push_back(build.unfolding(type, binder));
    steps.push_back(build.instantiation(
        binder, arguments,
        prover.proveAt(span, binder, arguments, Prover::Wanted::Evidence)));
    type = coercions[steps.back()].target;
  }
  return build.sequence(std::move(steps));
}

} // namespace subsume::fcc
