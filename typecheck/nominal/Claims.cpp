#include "typecheck/nominal/Claims.h"

#include "ir/core/CorePrinter.h"
#include "ir/core/TypePrinter.h"
#include "typecheck/nominal/Hover.h"
#include "typecheck/nominal/Proofs.h"
#include "typecheck/nominal/shapes/Unifier.h"
#include "typecheck/nominal/stages/Stages.h"
#include "typecheck/nominal/tree/Names.h"
#include "typecheck/shared/Derivations.h"
#include "typecheck/shared/TypeScope.h"

#include <fmt/core.h>

namespace subsume::nominal {
namespace {

Side sideFor(Context &context, const Passes &passes, Output &output,
             const syntax::Operand &operand) {
  Side side{operand.span};
  if (!operand.typeOf)
    return side;
  side.term = resolveExpr(context, *operand.typeOf);
  Definition definition = passes.checkDefinition(
      context, passes, *groupFor(context, side.term), Purpose::Define);
  side.it = definition.globals[0];
  if (context.session.options.keepsProofs)
    context.session.noteClaimedTerm(output.termOf(definition));
  return side;
}

ClaimAnswer betweenTypes(const OpenClaim &claim, Upcasts &upcasts, TypeId sub,
                         TypeId super) {
  Context &context = claim.context;
  if (auto mismatch = context.datatypes.mismatchOf(sub, super)) {
    context.session.namesakes.mention(sub);
    context.session.namesakes.mention(super);
    ClaimAnswer answer{Answer::No, mismatch->lines()};
    if (claim.detail == Detail::Derivation)
      answer.derivation = failingBranch(context.types, sub, super, *mismatch);
    return answer;
  }
  ClaimAnswer answer{Answer::Yes};
  TypeId source = context.facts.withoutStages(sub),
         target = context.facts.withoutStages(super);
  if (source != target)
    context.session.noteProof(claim.written.span, source, target,
                              [&] { return upcasts.between(source, target); });
  if (claim.detail >= Detail::Reasons)
    answer.reasons = core::showCoercion(context.session.program,
                                        context.coercesStages()
                                            ? upcasts.between(sub, super)
                                            : upcasts.between(source, target));
  if (claim.detail == Detail::Derivation)
    answer.derivation = subtypingProof(context, sub, super);
  return answer;
}

/// The two sides share their rigid names.
void resolveTypes(OpenClaim &claim, Annotations::Rigids &rigids) {
  for (auto [side, type] : {std::pair(&claim.left, claim.written.left.type),
                            std::pair(&claim.right, claim.written.right.type)})
    if (type)
      side->parts = {
          {claim.context.annotations.resolveQuantifying(*type, rigids)}};
}

} // namespace

ClaimAnswer OpenClaim::refuted(std::string conclusion,
                               std::vector<std::string> reasons) const {
  ClaimAnswer answer{Answer::No, std::move(reasons)};
  if (detail == Detail::Derivation)
    answer.derivation = {.conclusion = std::move(conclusion),
                         .holds = false,
                         .premises = {{"", answer.reasons.back(), false}}};
  return answer;
}

ClaimAnswer OpenClaim::relate(const IsBelow &isBelow) const {
  if (!isEquality())
    return isBelow(left, right);
  return bothWays(context.quote(written.span), isBelow(left, right),
                  [&] { return isBelow(right, left); });
}

ClaimAnswer decideForSomeType(OpenClaim &claim) {
  Context &context = claim.context;
  Annotations::Rigids rigids(context.annotations);
  resolveTypes(claim, rigids);
  const Side &left = claim.left, &right = claim.right;
  const Side *sides[] = {&left, &right};
  const Side &subject = left.it ? left : right;
  auto refute = [&](std::string why) {
    return claim.refuted(
        context.quote(left.span.to(right.span)),
        {fmt::format("{} has type {}", context.quote(*subject.term),
                     backquoted(describeMembers(context, *subject.it)[0])),
         std::move(why)});
  };
  Unifier unifier(context.types, false);
  unifier.level = 1;
  std::vector<NodeId> arguments[2];
  NodeId plain[2];
  for (int s : {0, 1}) {
    const Global *it = sides[s]->it;
    while (it && arguments[s].size() < it->generics.size())
      arguments[s].push_back(unifier.fresh());
    plain[s] =
        it ? unifier.import(it->members[0].type, it->generics, arguments[s])
           : unifier.import(
                 context.facts.withoutStages(sides[s]->parts[0].type));
  }
  if (auto clash = unifier.unify(plain[0], plain[1])) {
    std::string one = context.session.show(unifier.currentType(clash->left));
    return refute(
        Mismatch{clash->path,
                 one + " is not " +
                     context.session.show(unifier.currentType(clash->right))}
            .lines()[0]);
  }

  TypeId instances[2] = {unifier.finalType(plain[0]),
                         unifier.finalType(plain[1])};
  const TypeId shapes[2] = {instances[0], instances[1]};
  auto relateStages = [&](StageInference &inference) {
    StageInference::Frame frame = inference.enter(rigids.stages);
    const Marked *staged[2];
    for (int s : {0, 1}) {
      const Global *it = sides[s]->it;
      staged[s] = it ? inference.open(shapes[s])
                     : inference.written(sides[s]->parts[0].type);
      std::vector<TypeId> typeArguments;
      for (NodeId argument : arguments[s])
        typeArguments.push_back(unifier.finalType(argument));
      if (it)
        inference.require(inference.instantiate(*it, it->members[0],
                                                typeArguments, shapes[s],
                                                nullptr),
                          staged[s], nullptr);
    }
    inference.require(staged[0], staged[1], nullptr);
    if (claim.isEquality())
      inference.require(staged[1], staged[0], nullptr);
    std::vector<Edge> edges = inference.leave(frame);
    if (auto error = inference.checkRigidStages(frame, edges))
      throw CompileError(*error);
    StageGraph solution(edges,
                        [&](uint32_t stage) { return frame.isFixed(stage); });
    MarkReader reader = inference.names.reader([&](Mark stage) {
      return solution.brought({stage.variable, stage.variable, stage.offset});
    });
    for (int s : {0, 1})
      instances[s] = reader.read(staged[s]);
  };
  try {
    if (context.rules.hasStages)
      withStageSearch(context, [&](StageSearch *search) {
        solveStages(context, search, relateStages);
      });
  } catch (const CompileError &error) {
    if (error.diagnostic.errorClass == ErrorClass::Limit)
      throw;
    if (error.diagnostic.isInconclusive)
      return {Answer::Unknown, {error.diagnostic.message}};
    return refute(error.diagnostic.message);
  }

  TypeId instance = instances[left.it ? 0 : 1];
  std::string typing =
      fmt::format("{} has type {}", context.quote(*subject.term),
                  context.session.show(instance));
  ClaimAnswer answer{Answer::Yes, {typing}};
  if (claim.detail == Detail::Derivation)
    answer.derivation = {
        "sub",
        showSubtyping(context.types, instances[0], instances[1]),
        true,
        {{"var", typing}, subtypingProof(context, instances[0], instances[1])}};
  return answer;
}

ClaimAnswer decideClaim(Context &context, const Passes &passes, Output &output,
                        const syntax::RelationClaim &claim, Detail detail) {
  // The terms come first, so that they cannot see the names of the claim.
  OpenClaim open{context, passes, claim, detail};
  open.left = sideFor(context, passes, output, claim.left);
  open.right = sideFor(context, passes, output, claim.right);
  if (open.left.term || open.right.term)
    return passes.decideTyping(open);
  Annotations::Rigids rigids(context.annotations);
  resolveTypes(open, rigids);
  return open.relate([&](const Side &sub, const Side &super) {
    return betweenTypes(open, output.upcasts, sub.parts[0].type,
                        super.parts[0].type);
  });
}

std::vector<std::string> describeOperand(Context &context, const Passes &passes,
                                         Output &output,
                                         const syntax::Operand &operand) {
  constexpr size_t width = 2000;
  if (operand.typeOf)
    return describeMembers(
        context, *sideFor(context, passes, output, operand).it, width);
  Annotations::Rigids rigids(context.annotations);
  return {
      showType(context.types,
               context.annotations.resolveQuantifying(*operand.type, rigids),
               {.width = width,
                .expandRoot = true,
                .scope = typeScopeOf(context.session)})};
}

} // namespace subsume::nominal
