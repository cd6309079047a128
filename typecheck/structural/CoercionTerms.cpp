#include "typecheck/structural/CoercionTerms.h"

#include "support/DeepStack.h"
#include "typecheck/shared/Derivations.h"

#include <fmt/core.h>

namespace subsume {

CoercionTerms::CoercionTerms(Session &session, StructuralRules &rules)
    : session(session), rules(rules), types(session.types),
      coercions(session.coercions) {
  session.track(names);
}

std::string CoercionTerms::signature(CoercionId coercion) const {
  session.namesakes.mention(coercions[coercion].source);
  session.namesakes.mention(coercions[coercion].target);
  return showSubtyping(types, coercions[coercion].source,
                       coercions[coercion].target);
}

CoercionId CoercionTerms::elaborate(const syntax::Coercion &coercion) {
  checkStackDepth();
  switch (coercion.kind) {
  case syntax::CoercionKind::Name:
    return name(coercion.as<syntax::NameCoercion>());
  case syntax::CoercionKind::Primitive:
    return primitive(coercion.as<syntax::PrimitiveCoercion>());
  case syntax::CoercionKind::Auto: {
    const auto &claim = coercion.as<syntax::AutoCoercion>();
    TypeId sub = rules.resolver().resolve(*claim.sub);
    TypeId super = rules.resolver().resolve(*claim.super);
    rules.require(coercion.span, sub, super);
    return automatic(sub, super);
  }
  case syntax::CoercionKind::Compose:
    return compose(coercion.as<syntax::ComposeCoercion>());
  case syntax::CoercionKind::Arrow:
    return arrow(coercion.as<syntax::ArrowCoercion>());
  case syntax::CoercionKind::Tuple:
    return tuple(coercion.as<syntax::TupleCoercion>());
  case syntax::CoercionKind::Fix:
    return fix(coercion.as<syntax::FixCoercion>());
  case syntax::CoercionKind::Inst:
  case syntax::CoercionKind::Gen:
    break;
  }
  return quantifierCoercion(coercion);
}

CoercionId CoercionTerms::quantifierCoercion(const syntax::Coercion &) {
  internalError("a coercion reached a calculus that lacks it");
}

CoercionId CoercionTerms::name(const syntax::NameCoercion &coercion) {
  const Meaning *meaning = names.resolve(coercion.name);
  if (!meaning)
    names.rejectUnknown(coercion.name, "coercion");
  session.noteName(coercion.span, meaning->definition, [&] {
    return fmt::format("coercion {} : {}", coercion.name.symbol.text(),
                       signature(meaning->coercion));
  });
  return meaning->coercion;
}

CoercionId CoercionTerms::primitive(const syntax::PrimitiveCoercion &coercion) {
  TypeId type = rules.resolver().resolve(*coercion.type);
  switch (coercion.primitive) {
  case syntax::Primitive::Id:
    return coercions.identity(type);
  case syntax::Primitive::Top:
    return coercions.add(CoercionKind::ToTop, type, topType);
  case syntax::Primitive::Bot:
    return coercions.add(CoercionKind::FromBot, botType, type);
  case syntax::Primitive::Fold:
  case syntax::Primitive::Unfold:
    break;
  }
  bool isFold = coercion.primitive == syntax::Primitive::Fold;
  if (!types.isRecursive(type))
    reject(ErrorClass::Type, coercion.type->span,
           fmt::format("`{}` needs a recursive type, and {} is none",
                       isFold ? "fold" : "unfold", session.show(type)));
  return isFold ? coercions.add(CoercionKind::Fold, types.unfold(type), type)
                : coercions.add(CoercionKind::Unfold, type, types.unfold(type));
}

CoercionId CoercionTerms::compose(const syntax::ComposeCoercion &coercion) {
  const CoercionId parts[] = {elaborate(*coercion.first),
                              elaborate(*coercion.second)};
  const Coercion &first = coercions[parts[0]], &second = coercions[parts[1]];
  if (!identical(first.target, second.source)) {
    std::vector<Note> notes;
    if (rules.decide(first.target, second.source) == Answer::Yes)
      notes.push_back({"the two must be identical: put `fold`, `unfold` or "
                       "`auto` between them"});
    reject(ErrorClass::Type, coercion.second->span,
           fmt::format("this starts from {}, but the coercion before it ends "
                       "at {}",
                       session.show(second.source), session.show(first.target)),
           std::move(notes));
  }
  return coercions.add(CoercionKind::Sequence, first.source, second.target,
                       parts);
}

CoercionId CoercionTerms::arrow(const syntax::ArrowCoercion &coercion) {
  const CoercionId parts[] = {elaborate(*coercion.param),
                              elaborate(*coercion.result)};
  const Coercion &param = coercions[parts[0]], &result = coercions[parts[1]];
  return coercions.add(CoercionKind::Arrow,
                       types.arrow(param.target, result.source),
                       types.arrow(param.source, result.target), parts);
}

CoercionId CoercionTerms::tuple(const syntax::TupleCoercion &coercion) {
  std::vector<CoercionId> parts;
  std::vector<TypeId> sources, targets;
  for (const syntax::Coercion *component : coercion.components) {
    parts.push_back(elaborate(*component));
    sources.push_back(coercions[parts.back()].source);
    targets.push_back(coercions[parts.back()].target);
  }
  return coercions.add(CoercionKind::Tuple, types.tuple(sources),
                       types.tuple(targets), parts);
}

CoercionId CoercionTerms::fix(const syntax::FixCoercion &coercion) {
  TypeId sub = rules.resolver().resolve(*coercion.sub);
  TypeId super = rules.resolver().resolve(*coercion.super);
  requireGuarded(coercion);
  CoercionId knot = coercions.reserve(sub, super);
  LocalScope scope(names);
  names.bind(coercion.name.symbol, {knot, coercion.name.span});
  CoercionId body = elaborate(*coercion.body);
  if (!identical(coercions[body].source, sub) ||
      !identical(coercions[body].target, super))
    reject(ErrorClass::Type, coercion.body->span,
           fmt::format("this proves `{}`, but the `fix` declares `{}`",
                       signature(body), signature(knot)));
  coercions.define(knot, {.kind = CoercionKind::Alias,
                          .source = sub,
                          .target = super,
                          .parts = {&body, 1},
                          .name = coercion.name.symbol});
  return knot;
}

CoercionId CoercionTerms::declare(const syntax::CoercionDecl &decl) {
  CoercionId body = elaborate(*decl.coercion);
  CoercionId alias = coercions.add({.kind = CoercionKind::Alias,
                                    .source = coercions[body].source,
                                    .target = coercions[body].target,
                                    .parts = {&body, 1},
                                    .name = decl.name.symbol});
  session.noteProof(decl.span, coercions[body].source, coercions[body].target,
                    [&] { return alias; });
  names.bind(decl.name.symbol, {alias, decl.name.span});
  session.noteName(decl.name.span, decl.name.span, [&] {
    return fmt::format("coercion {} : {}", decl.name.symbol.text(),
                       signature(alias));
  });
  return alias;
}

ClaimAnswer CoercionTerms::claimTyping(const syntax::CoercionTypingClaim &claim,
                                       Detail detail) {
  CoercionId coercion = elaborate(*claim.coercion);
  TypeId sub = rules.resolver().resolve(*claim.sub);
  TypeId super = rules.resolver().resolve(*claim.super);
  ClaimAnswer result{answerFor(identical(coercions[coercion].source, sub) &&
                               identical(coercions[coercion].target, super))};
  if (result.answer == Answer::Yes)
    session.noteProof(claim.span, sub, super, [&] { return coercion; });
  session.namesakes.mention(sub);
  session.namesakes.mention(super);
  if (detail != Detail::AnswerOnly)
    result.reasons = {
        fmt::format("its signature is `{}`", signature(coercion))};
  if (detail == Detail::Derivation && result.answer == Answer::Yes)
    result.derivation = derivationOf(
        types, coercions, coercion,
        [&](const Coercion &node) { return rules.ruleName(node); },
        rules.assumptionRule());
  return result;
}

} // namespace subsume
