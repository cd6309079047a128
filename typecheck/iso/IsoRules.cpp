#include "typecheck/iso/IsoRules.h"

#include "typecheck/structural/Bidirectional.h"

#include <fmt/core.h>

namespace subsume::iso {

using core::Term;

Answer IsoRules::decide(TypeId sub, TypeId super) {
  try {
    return answerFor(subtyping.holds(sub, super));
  } catch (const OutOfFuel &) {
    return Answer::Unknown;
  }
}

/// Says so if one `fold` or `unfold` seems to be all that is wrong.
std::optional<std::string> IsoRules::missingFold(TypeId sub, TypeId super) {
  for (TypeId mu : expose(sub, {TypeKind::Mu}))
    if (decide(bodyAt(mu, types.is(sub, TypeKind::Variable) ? sub : mu),
               super) == Answer::Yes)
      return fmt::format("an `unfold` is missing: the unfolding of {} fits, so "
                         "write `unfold (...)` around this",
                         session.show(mu));
  TypeId wanted = down(types, super);
  if (!types.is(wanted, TypeKind::Mu))
    return std::nullopt;
  TypeId body = bodyAt(wanted, super);
  if (decide(sub, body) == Answer::Yes ||
      (types.kind(sub) == types.kind(body) && !types.is(sub, TypeKind::Mu)))
    return buildHint(super, types.kind(sub));
  return std::nullopt;
}

TypeId IsoRules::bodyAt(TypeId mu, TypeId annotation) {
  return mu == annotation ? types.unfold(mu)
                          : types.instantiateMu(types.body(mu), annotation);
}

void IsoRules::refuse(Span span, TypeId sub, TypeId super, Answer answer) {
  if (answer == Answer::Unknown)
    reject(ErrorClass::Limit, span,
           fmt::format("cannot tell whether {} is a subtype of {}",
                       session.show(sub), session.show(super)),
           {{tooManyPairs}});
  std::optional<std::string> hint = missingFold(sub, super);
  try {
    StructuralRules::refuse(span, sub, super, answer);
  } catch (CompileError &error) {
    if (hint)
      error.diagnostic.notes = {{*hint}};
    throw;
  }
}

std::vector<TypeId> IsoRules::expose(TypeId type, const Shape &shape) {
  type = up(types, type);
  if (!types.is(type, TypeKind::Intersection)) {
    if (type == botType || shape.fits(types, type))
      return {type};
    return {};
  }
  std::vector<TypeId> candidates;
  for (uint32_t i : subtyping.rules.operands.withLabel(type, shape.label)) {
    TypeId operand = types.operands(type)[i];
    if (operand == botType)
      return {botType};
    if (shape.fits(types, operand))
      candidates.push_back(operand);
  }
  return candidates;
}

/// An operand is selected as it is. A cast to it would not do in `merge`: it
/// would replace a function with a top-like result by a constant.
CoercionId IsoRules::eliminate(TypeId type, TypeId exposed) {
  if (types.is(type, TypeKind::Intersection))
    for (uint32_t i : subtyping.rules.operands.candidatesFor(type, exposed))
      if (types.operands(type)[i] == exposed)
        return coercionsOf.select(type, i);
  return derive(type, exposed);
}

std::optional<std::string> IsoRules::exposureHint(TypeId type,
                                                  const Shape &shape) {
  if (types.is(up(types, type), TypeKind::Variable))
    return fmt::format("{} has only a lower bound, which tells nothing about "
                       "its values",
                       session.show(up(types, type)));
  std::vector<TypeId> mus = expose(type, {TypeKind::Mu});
  if (mus.empty())
    return std::nullopt;
  if (expose(types.unfold(mus[0]), shape).empty())
    return fmt::format("a value of a `mu` type is taken apart only by "
                       "`unfold`, which here gives {}",
                       session.show(types.unfold(mus[0])));
  std::string missing = "an `unfold` is missing: ";
  switch (shape.kind) {
  case TypeKind::Variant:
    return missing + "a pattern does not see through a `mu`, so each level "
                     "needs its own `case unfold ... of`";
  case TypeKind::Record:
    return missing + "write " + backquoted("(unfold ...)." + shape.label.str());
  default:
    return missing + "a value of a `mu` type is used as `(unfold ...)`";
  }
}

std::optional<std::string> IsoRules::buildHint(TypeId expected,
                                               TypeKind former) {
  if (types.is(down(types, expected), TypeKind::Mu))
    return fmt::format(
        "a `fold` is missing: the values of {} are built by `fold (...)`",
        session.show(expected));
  if (former == TypeKind::Arrow && types.is(expected, TypeKind::Intersection))
    return "a function has one type: it is not checked against each operand of "
           "an intersection in turn";
  return std::nullopt;
}

const Term *IsoRules::elaborate(Bidirectional &elaborator,
                                const syntax::Expr &expr, Expected expected) {
  if (expr.is<syntax::UnfoldExpr>())
    return unfold(elaborator, expr.as<syntax::UnfoldExpr>());
  if (!expr.is<syntax::FoldExpr>())
    return BoundedRules::elaborate(elaborator, expr, expected);
  const auto &form = expr.as<syntax::FoldExpr>();
  if (!form.type && !expected)
    reject(ErrorClass::Type, expr.span,
           "nothing tells which type this `fold` makes",
           {{"write it, as in `fold [T] e`"}});
  return fold(elaborator, form,
              form.type ? resolver().resolve(*form.type) : *expected);
}

// Typing-Fold (Fig. 3.4)
const Term *IsoRules::fold(Bidirectional &elaborator,
                           const syntax::FoldExpr &expr, TypeId target) {
  if (!types.is(target, TypeKind::Mu))
    rejectFold(expr, target);
  return cross(expr.span, CoercionKind::Fold,
               elaborator.check(*expr.operand, types.unfold(target)), target);
}

// Typing-Unfold (Fig. 3.4), at each `mu` of an intersection if none is written.
const Term *IsoRules::unfold(Bidirectional &elaborator,
                             const syntax::UnfoldExpr &expr) {
  auto unfoldTerm = [&](const Term *operand) {
    return cross(expr.span, CoercionKind::Unfold, operand,
                 types.unfold(operand->type));
  };
  if (expr.type) {
    TypeId annotation = resolver().resolve(*expr.type);
    if (!types.is(annotation, TypeKind::Mu))
      rejectUnfold(expr.type->span, annotation);
    return unfoldTerm(elaborator.check(*expr.operand, annotation));
  }
  const Term *operand = elaborator.synthesize(*expr.operand);
  std::vector<TypeId> candidates = elaborator.exposeOrReject(
      *operand, {TypeKind::Mu}, "which is no `mu` type and cannot be unfolded");
  requireUnambiguous(expr.span, candidates);
  return elaborator.takeApart(
      operand, candidates, [&](TypeId mu) { return types.unfold(mu); },
      unfoldTerm);
}

const Term *IsoRules::cross(Span span, CoercionKind direction,
                            const Term *operand, TypeId target,
                            CoercionList layer) {
  CoercionId coercion =
      session.program.derivesCoercions()
          ? coercions.add(direction, operand->type, target, layer)
          : underived;
  return session.program.make(core::Coerce{{span, target}, coercion, operand});
}

void IsoRules::rejectFold(const syntax::FoldExpr &expr, TypeId target) {
  std::vector<Note> notes;
  if (types.is(target, TypeKind::Variable) &&
      types.is(up(types, target), TypeKind::Mu))
    notes.push_back({fmt::format(
        "{} has only an upper bound: folding to a variable needs a lower one",
        session.show(target))});
  else if (!expr.type)
    notes.push_back({"to fold to another type, write it, as in `fold [T] e`"});
  reject(ErrorClass::Type, expr.type ? expr.type->span : expr.span,
         fmt::format(
             fmt::runtime(
                 expr.type ? "cannot fold to {}, which is no `mu` type"
                           : "this `fold` is expected to give {}, which is no "
                             "`mu` type"),
             session.show(target)),
         std::move(notes));
}

void IsoRules::rejectUnfold(Span span, TypeId annotation) {
  std::vector<Note> notes;
  if (types.is(up(types, annotation), TypeKind::Variable))
    notes.push_back({*exposureHint(annotation, {TypeKind::Mu})});
  reject(ErrorClass::Type, span,
         fmt::format("cannot unfold {}, which is no `mu` type",
                     session.show(annotation)),
         std::move(notes));
}

} // namespace subsume::iso
