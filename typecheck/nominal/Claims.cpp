#include "typecheck/nominal/Claims.h"

#include "ir/core/CorePrinter.h"
#include "ir/core/TypePrinter.h"
#include "typecheck/nominal/Definitions.h"
#include "typecheck/nominal/Functions.h"
#include "typecheck/nominal/Hover.h"
#include "typecheck/nominal/Proofs.h"
#include "typecheck/nominal/heads/Heads.h"
#include "typecheck/nominal/heads/Labelling.h"
#include "typecheck/nominal/shapes/Shapes.h"
#include "typecheck/nominal/shapes/Unifier.h"
#include "typecheck/nominal/stages/Stages.h"
#include "typecheck/nominal/tree/Names.h"
#include "typecheck/shared/Derivations.h"
#include "typecheck/shared/TypeScope.h"

#include <fmt/core.h>

namespace subsume::nominal {
namespace {

/// A side of a claim: `typeof(e)` with the name `it`, or else written types.
struct Side {
  Span span;
  Expr *term = nullptr;
  const Global *it = nullptr;
  std::vector<Annotations::Part> parts;
};

Side sideFor(Context &context, Output &output, const syntax::Operand &operand) {
  Side side{operand.span};
  if (!operand.typeOf)
    return side;
  side.term = resolveExpr(context, *operand.typeOf);
  Definition definition =
      checkDefinition(context, *groupFor(context, side.term), Purpose::Define);
  side.it = definition.globals[0];
  if (context.session.options.keepsProofs)
    context.session.noteClaimedTerm(output.termOf(definition));
  return side;
}

class ClaimChecker {
public:
  ClaimChecker(Context &context, Upcasts &upcasts, Detail detail)
      : context(context), upcasts(upcasts), detail(detail) {}

  ClaimAnswer betweenTypes(Span span, TypeId sub, TypeId super);
  /// Whether it holds for some instance of each `typeof`.
  ClaimAnswer forSomeType(const Side &left, const Side &right, bool bothWays,
                          TypeList rigidStages);
  /// Whether `sub` gives each type that `super` stands for.
  ClaimAnswer forAllTypes(const Side &sub, const Side &super);

private:
  /// Whether `def it : type = term` would be accepted.
  ClaimAnswer hasType(Expr &term, TypeId type, TypeList stages,
                      bool ignoresStages);
  Expr &constantOf(const Side &list);
  ClaimAnswer refuted(std::string conclusion, std::vector<std::string> reasons);

  Context &context;
  Upcasts &upcasts;
  Detail detail;
};

ClaimAnswer ClaimChecker::refuted(std::string conclusion,
                                  std::vector<std::string> reasons) {
  ClaimAnswer answer{Answer::No, std::move(reasons)};
  if (detail == Detail::Derivation)
    answer.derivation = {.conclusion = std::move(conclusion),
                         .holds = false,
                         .premises = {{"", answer.reasons.back(), false}}};
  return answer;
}

ClaimAnswer ClaimChecker::betweenTypes(Span span, TypeId sub, TypeId super) {
  if (auto mismatch = context.datatypes.mismatchOf(sub, super)) {
    context.session.namesakes.mention(sub);
    context.session.namesakes.mention(super);
    ClaimAnswer answer{Answer::No, mismatch->lines()};
    if (detail == Detail::Derivation)
      answer.derivation = failingBranch(context.types, sub, super, *mismatch);
    return answer;
  }
  ClaimAnswer answer{Answer::Yes};
  TypeId source = context.facts.withoutStages(sub),
         target = context.facts.withoutStages(super);
  if (source != target)
    context.session.noteProof(span, source, target,
                              [&] { return upcasts.between(source, target); });
  if (detail >= Detail::Reasons)
    answer.reasons = core::showCoercion(context.session.program,
                                        context.coercesStages()
                                            ? upcasts.between(sub, super)
                                            : upcasts.between(source, target));
  if (detail == Detail::Derivation)
    answer.derivation = subtypingProof(context, sub, super);
  return answer;
}

ClaimAnswer ClaimChecker::forSomeType(const Side &left, const Side &right,
                                      bool bothWays, TypeList rigidStages) {
  const Side *sides[] = {&left, &right};
  const Side &subject = left.it ? left : right;
  auto refute = [&](std::string why) {
    return refuted(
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
    StageInference::Frame frame = inference.enter(rigidStages);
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
    if (bothWays)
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
    if (context.infersStages())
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
  if (detail == Detail::Derivation)
    answer.derivation = {
        "sub",
        showSubtyping(context.types, instances[0], instances[1]),
        true,
        {{"var", typing}, subtypingProof(context, instances[0], instances[1])}};
  return answer;
}

ClaimAnswer ClaimChecker::hasType(Expr &term, TypeId type, TypeList stages,
                                  bool ignoresStages) {
  Group &group = *groupFor(context, &term, type, stages);
  std::string typing = fmt::format("{} has type {}", context.quote(term),
                                   context.session.show(type));
  bool needsStages = context.infersStages() && !ignoresStages;
  try {
    if (const Algorithm *chosen =
            findNamed(algorithms, context.session.options.subtyping)) {
      inferShapes(context, group, false);
      ClaimAnswer labelled = chosen->type(context, group);
      if (labelled.answer != Answer::Yes || !needsStages)
        return labelled;
    }
    const Group *typed = nullptr;
    if (needsStages) {
      typed = checkDefinition(context, group, Purpose::Ask).typings[0];
    } else {
      inferShapes(context, group, false);
      Heads::of(context, {&group})->findTyping([&](const Typing &found) {
        typed = found.group;
        return true;
      });
    }
    ClaimAnswer answer{Answer::Yes, {typing}};
    if (detail == Detail::Derivation)
      answer.derivation =
          typingProof(context, *typed->bindings[0].value->parts[0]);
    return answer;
  } catch (const CompileError &error) {
    if (error.diagnostic.errorClass == ErrorClass::Limit ||
        error.diagnostic.isInconclusive)
      return {Answer::Unknown, {error.diagnostic.message}};
    return refuted(typing,
                   {fmt::format("{} does not have type {}", context.quote(term),
                                context.session.show(type)),
                    error.diagnostic.message});
  }
}

/// A written list gives the types that a constant with those members has.
Expr &ClaimChecker::constantOf(const Side &list) {
  Global &constant = context.addGlobal(Global::Kind::Value,
                                       {Symbol("the written type"), list.span});
  addMembers(context, constant, list.parts);
  return *context.arena.make(
      Expr{.kind = ExprKind::Global, .span = list.span, .global = &constant});
}

ClaimAnswer ClaimChecker::forAllTypes(const Side &sub, const Side &super) {
  std::vector<Annotations::Part> wanted = super.parts;
  if (super.it)
    for (const Member &member : super.it->members)
      wanted.push_back({member.type});
  Expr &term = sub.term ? *sub.term : constantOf(sub);
  ClaimAnswer all{Answer::Yes};
  std::optional<ClaimAnswer> unknown;
  std::vector<Derivation> proofs;
  for (const Annotations::Part &part : wanted) {
    ClaimAnswer one =
        hasType(term, part.type, part.stages, super.it != nullptr);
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

ClaimAnswer decideClaim(Context &context, Output &output,
                        const syntax::RelationClaim &claim, Detail detail) {
  // The terms come first, so that they cannot see the names of the claim.
  Side left = sideFor(context, output, claim.left),
       right = sideFor(context, output, claim.right);
  bool hasTerm = left.term || right.term;
  bool hasLists = hasTerm && context.passes.infersHeads;
  Annotations::Rigids rigids(context.annotations);
  for (auto [side, type] :
       {std::pair(&left, claim.left.type), std::pair(&right, claim.right.type)})
    if (type && hasLists)
      side->parts = context.annotations.resolveParts(*type);
    else if (type)
      side->parts = {{context.annotations.resolveQuantifying(*type, rigids)}};

  ClaimChecker checker(context, output.upcasts, detail);
  bool isEquality = claim.relation == syntax::Relation::Equal;
  if (hasTerm && !hasLists)
    return checker.forSomeType(left, right, isEquality, rigids.stages);
  auto isBelow = [&](const Side &sub, const Side &super) {
    return hasLists ? checker.forAllTypes(sub, super)
                    : checker.betweenTypes(claim.span, sub.parts[0].type,
                                           super.parts[0].type);
  };
  if (!isEquality)
    return isBelow(left, right);
  return bothWays(context.quote(claim.span), isBelow(left, right),
                  [&] { return isBelow(right, left); });
}

std::vector<std::string> describeOperand(Context &context, Output &output,
                                         const syntax::Operand &operand) {
  constexpr size_t width = 2000;
  if (operand.typeOf)
    return describeMembers(context, *sideFor(context, output, operand).it,
                           width);
  Annotations::Rigids rigids(context.annotations);
  return {
      showType(context.types,
               context.annotations.resolveQuantifying(*operand.type, rigids),
               {.width = width,
                .expandRoot = true,
                .scope = typeScopeOf(context.session)})};
}

} // namespace subsume::nominal
