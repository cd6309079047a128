// A claim about `typeof(e)` with constructor subtyping, where a term has a list
// of types.

#include "typecheck/nominal/Claims.h"
#include "typecheck/nominal/Functions.h"
#include "typecheck/nominal/Proofs.h"
#include "typecheck/nominal/heads/Heads.h"
#include "typecheck/nominal/heads/Labelling.h"
#include "typecheck/nominal/shapes/Shapes.h"
#include "typecheck/nominal/tree/Names.h"

#include <fmt/core.h>

namespace subsume::nominal {
namespace {

/// Whether `def it : type = term` would be accepted.
ClaimAnswer hasType(const OpenClaim &claim, Expr &term, TypeId type,
                    TypeList stages, bool ignoresStages) {
  Context &context = claim.context;
  Group &group = *groupFor(context, &term, type, stages);
  std::string typing = fmt::format("{} has type {}", context.quote(term),
                                   context.session.show(type));
  bool needsStages = context.rules.hasStages && !ignoresStages;
  try {
    if (const Algorithm *chosen =
            findNamed(algorithms, context.session.options.subtyping)) {
      inferShapes(context, group, Unify::Shapes, false);
      ClaimAnswer labelled = chosen->type(context, group);
      if (labelled.answer != Answer::Yes || !needsStages)
        return labelled;
    }
    const Group *typed = nullptr;
    if (needsStages) {
      typed = claim.passes
                  .checkDefinition(context, claim.passes, group, Purpose::Ask)
                  .typings[0];
    } else {
      inferShapes(context, group, Unify::Shapes, false);
      Heads::of(context, {&group})->findTyping([&](const Typing &found) {
        typed = found.group;
        return true;
      });
    }
    ClaimAnswer answer{Answer::Yes, {typing}};
    if (claim.detail == Detail::Derivation)
      answer.derivation =
          typingProof(context, *typed->bindings[0].value->parts[0]);
    return answer;
  } catch (const CompileError &error) {
    if (error.diagnostic.errorClass == ErrorClass::Limit ||
        error.diagnostic.isInconclusive)
      return {Answer::Unknown, {error.diagnostic.message}};
    return claim.refuted(
        typing, {fmt::format("{} does not have type {}", context.quote(term),
                             context.session.show(type)),
                 error.diagnostic.message});
  }
}

/// A written list gives the types that a constant with those members has.
Expr &constantOf(Context &context, const Side &list) {
  Global &constant = context.addGlobal(Global::Kind::Value,
                                       {Symbol("the written type"), list.span});
  addMembers(context, constant, list.parts);
  return *context.arena.make(
      Expr{.kind = ExprKind::Global, .span = list.span, .global = &constant});
}

ClaimAnswer givesEach(const OpenClaim &claim, const Side &sub,
                      const Side &super) {
  Context &context = claim.context;
  std::vector<Annotations::Part> wanted = super.parts;
  if (super.it)
    for (const Member &member : super.it->members)
      wanted.push_back({member.type});
  Expr &term = sub.term ? *sub.term : constantOf(context, sub);
  ClaimAnswer all{Answer::Yes};
  std::optional<ClaimAnswer> unknown;
  std::vector<Derivation> proofs;
  for (const Annotations::Part &part : wanted) {
    ClaimAnswer one =
        hasType(claim, term, part.type, part.stages, super.it != nullptr);
    if (one.answer == Answer::No)
      return one;
    if (one.answer == Answer::Unknown)
      unknown = one;
    all.reasons.insert(all.reasons.end(), one.reasons.begin(),
                       one.reasons.end());
    if (one.derivation)
      proofs.push_back(std::move(*one.derivation));
  }
  if (proofs.size() == 1)
    all.derivation = proofs[0];
  else if (!proofs.empty())
    all.derivation = {"each type", context.quote(super.span), true, proofs};
  return unknown.value_or(all);
}

} // namespace

ClaimAnswer decideForAllTypes(OpenClaim &claim) {
  Annotations &annotations = claim.context.annotations;
  if (const syntax::Type *type = claim.written.left.type)
    claim.left.parts = annotations.resolveParts(*type);
  if (const syntax::Type *type = claim.written.right.type)
    claim.right.parts = annotations.resolveParts(*type);
  return claim.relate([&](const Side &sub, const Side &super) {
    return givesEach(claim, sub, super);
  });
}

} // namespace subsume::nominal
