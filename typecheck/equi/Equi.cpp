// The rules of `equi` for the bidirectional elaborator. A program never folds
// or unfolds: a value is used and built at the head of its type.

#include "typecheck/equi/Equi.h"

#include "typecheck/equi/Bounds.h"
#include "typecheck/equi/CanonicalTypes.h"
#include "typecheck/equi/Comparisons.h"
#include "typecheck/equi/Optimality.h"
#include "typecheck/shared/Derivations.h"
#include "typecheck/structural/Bidirectional.h"
#include "typecheck/structural/CoercionTerms.h"

#include <fmt/core.h>

namespace subsume::equi {
namespace {

/// What it leaves null is the default's to decide.
struct Algorithm {
  std::string_view name;
  Answer (*isBelow)(TypeStore &, TypeId sub, TypeId super, uint64_t &fuel);
  uint64_t fuel;
  bool (*areEqual)(TypeStore &, TypeId left, TypeId right);
};

constexpr Algorithm algorithms[] = {
    {.name = "pairs"},
    {.name = "naive", .isBelow = decideByAlgorithmS, .fuel = 10'000'000},
    {.name = "unionfind", .areEqual = areEqualTrees},
    // Less fuel, since each of its steps leaves a type behind.
    {.name = "finite", .isBelow = decideByApproximation, .fuel = 2'000'000},
};

class EquiCoercions final : public CoercionTerms {
public:
  EquiCoercions(Session &session, StructuralRules &rules, Deriver &optimal)
      : CoercionTerms(session, rules), optimal(optimal) {}

private:
  // Brandt 6.1: without this, `fix f : Top <: Bot. f` would prove anything.
  void requireGuarded(const syntax::FixCoercion &fix) override {
    if (fix.body->is<syntax::ArrowCoercion>() ||
        fix.body->is<syntax::TupleCoercion>())
      return;
    reject(ErrorClass::Contractive, fix.body->span,
           "the body of a `fix` must be written as `c -> d` or `c * d`",
           {{"between recursive types, tie the knot at the arrow: `unfold[R]; "
             "(fix f : ... . c -> (unfold[R]; f; fold[R'])); fold[R']`"}});
  }
  CoercionId automatic(TypeId sub, TypeId super) override {
    return optimal.derive(sub, super);
  }

  Deriver &optimal;
};

class EquiRules final : public StructuralRules {
public:
  explicit EquiRules(Session &session)
      : StructuralRules(session), canonical(session), subtyping(types),
        optimal(types, coercions, Deriver::Algorithm::O),
        naive(types, coercions, Deriver::Algorithm::S),
        written(session, *this, optimal) {
    if (const Algorithm *chosen =
            findNamed(algorithms, session.options.subtyping))
      algorithm = *chosen;
  }

  TypeResolver &resolver() override { return canonical; }
  CoercionTerms *coercionTerms() override { return &written; }

  Answer decide(TypeId sub, TypeId super) override {
    return answerFor(subtyping.holds(sub, super));
  }
  Mismatch mismatch(TypeId sub, TypeId super) override {
    return subtyping.mismatch(sub, super);
  }
  CoercionId derive(TypeId sub, TypeId super) override {
    bool isNaive = session.program.mode == CoercionMode::Naive;
    return (isNaive ? naive : optimal).derive(sub, super);
  }

  ClaimAnswer claimSubtype(Span span, TypeId sub, TypeId super,
                           Detail detail) override;
  ClaimAnswer claimEqual(Span span, TypeId left, TypeId right,
                         Detail detail) override;
  ClaimAnswer claimOther(const syntax::Claim &claim, Detail detail) override;
  std::string ruleName(const Coercion &node) const override {
    // The names of Fig. 5.3, where they are not the usual ones.
    return node.kind == CoercionKind::Arrow ? "Arrow/Fix"
           : node.kind == CoercionKind::Identity
               ? "Ref"
               : StructuralRules::ruleName(node);
  }

  std::vector<TypeId> expose(TypeId type, const Shape &shape) override {
    type = head(types, type);
    if (type == botType || shape.fits(types, type))
      return {type};
    return {};
  }
  CoercionId eliminate(TypeId type, TypeId exposed) override {
    return coercions.add(CoercionKind::Unfold, type, exposed);
  }
  TypeId buildAt(TypeId expected) override { return head(types, expected); }
  CoercionId introduce(TypeId built, TypeId expected) override {
    return coercions.add(CoercionKind::Fold, built, expected);
  }
  std::optional<TypeId> join(Span, TypeId left, TypeId right) override {
    return equi::join(types, subtyping, left, right);
  }
  bool typesDeadBranches() const override { return true; }

private:
  CanonicalTypes canonical;
  PairSearch subtyping;
  Deriver optimal, naive;
  EquiCoercions written;
  /// For claims.
  Algorithm algorithm = algorithms[0];
};

ClaimAnswer EquiRules::claimSubtype(Span, TypeId sub, TypeId super,
                                    Detail detail) {
  uint64_t fuel = session.fuel(algorithm.fuel);
  Answer answer = algorithm.isBelow ? algorithm.isBelow(types, sub, super, fuel)
                                    : decide(sub, super);
  ClaimAnswer result = withEvidence(answer, sub, super, detail);
  if (algorithm.areEqual && detail != Detail::AnswerOnly)
    result.reasons.emplace_back(
        "union-find decides only `==`, so this is the default's answer");
  return result;
}

ClaimAnswer EquiRules::claimEqual(Span span, TypeId left, TypeId right,
                                  Detail detail) {
  if (!algorithm.areEqual)
    return StructuralRules::claimEqual(span, left, right, detail);
  ClaimAnswer result{answerFor(algorithm.areEqual(types, left, right))};
  if (detail != Detail::AnswerOnly)
    result.reasons = {result.answer == Answer::Yes
                          ? "all the nodes that were united have one head"
                          : "two nodes at one path have different heads"};
  return result;
}

ClaimAnswer EquiRules::claimOther(const syntax::Claim &claim, Detail) {
  if (claim.is<syntax::OptimalClaim>()) {
    std::optional<std::string> waste = findWaste(
        types, coercions, optimal,
        written.elaborate(*claim.as<syntax::OptimalClaim>().coercion));
    return {answerFor(!waste),
            {waste.value_or("free moves turn it into the coercion of `auto`")}};
  }
  // Coherence (7.2.13, 7.3.1): coercions are equal when their signatures are.
  const auto &equality = claim.as<syntax::CoercionEqualityClaim>();
  const Coercion &left = coercions[written.elaborate(*equality.left)];
  const Coercion &right = coercions[written.elaborate(*equality.right)];
  std::string signature = showSubtyping(types, left.source, left.target);
  if (left.source == right.source && left.target == right.target)
    return {Answer::Yes,
            {fmt::format("both have the signature `{}`", signature)}};
  for (TypeId type : {left.source, left.target, right.source, right.target})
    session.namesakes.mention(type);
  return {Answer::No,
          {fmt::format("the signatures differ: `{}` and `{}`", signature,
                       showSubtyping(types, right.source, right.target))}};
}

} // namespace

Calculus equiRow() {
  using enum Construct;
  return {.name = "equi",
          .author = "Brandt",
          .summary = "equi-recursive subtyping and its coercions",
          .constructs = matchingAnd({Record, Variant, Mu, TypeRec, CoercionTerm,
                                     Optimal, CoercionEquality}),
          .hasTop = true,
          .hasBot = true,
          .logic = {.hasIntBelowReal = true},
          .semantics = {.boxesRecursiveTypes = true},
          .algorithms = namesIn(algorithms),
          .makeElaborator = elaboratorWith<EquiRules>};
}

} // namespace subsume::equi
