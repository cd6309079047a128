// The answers of fcc to the questions of the bidirectional elaborator.
#include "typecheck/fcc/Fcc.h"

#include "typecheck/fcc/Terms.h"
#include "typecheck/fcc/WrittenCoercions.h"

#include <fmt/core.h>

namespace subsume::fcc {
namespace {

class FccRules final : public StructuralRules {
public:
  explicit FccRules(Session &session)
      : StructuralRules(session), prover(session), forms(prover.context.forms),
        typeResolver(session, prover),
        writtenCoercions(session, *this, typeResolver, prover) {}

  TypeResolver &resolver() override { return typeResolver; }
  CoercionTerms *coercionTerms() override { return &writtenCoercions; }
  bool mayRelateAnyTypes() const override { return true; }

  Answer decide(TypeId sub, TypeId super) override {
    return prover.decide(sub, super);
  }
  Mismatch mismatch(TypeId sub, TypeId super) override {
    return prover.mismatch(sub, super);
  }
  CoercionId derive(TypeId sub, TypeId super) override {
    return prover.derive(sub, super);
  }
  [[noreturn]] void refuse(Span span, TypeId sub, TypeId super,
                           Answer) override {
    prover.refuse(span, sub, super);
  }
  ClaimAnswer claimSubtype(Span, TypeId sub, TypeId super,
                           Detail detail) override {
    return prover.claim(sub, super, detail);
  }
  std::string ruleName(const Coercion &node) const override;
  std::string_view assumptionRule() const override { return "Assume"; }

  std::vector<TypeId> expose(TypeId type, const Shape &shape) override;
  CoercionId eliminate(TypeId type, TypeId exposed) override;
  std::optional<std::string> exposureHint(TypeId type,
                                          const Shape &shape) override;

  TypeId buildAt(TypeId expected) override {
    return forms.unfoldFully(expected);
  }
  CoercionId introduce(TypeId built, TypeId expected) override {
    return CoercionBuilder(prover.context).folding(built, expected);
  }

  std::optional<std::string> buildHint(TypeId expected,
                                       TypeKind former) override;

  const core::Term *elaborate(Bidirectional &elaborator,
                              const syntax::Expr &expr,
                              Expected expected) override {
    if (!terms)
      terms.emplace(elaborator, typeResolver, prover);
    return terms->elaborate(expr, expected);
  }
  void assumeVariable(TypeId variable) override;

private:
  Prover prover;
  Forms &forms;
  Resolver typeResolver;
  WrittenCoercions writtenCoercions;
  std::optional<QuantifierTerms> terms;
};

std::string FccRules::ruleName(const Coercion &node) const {
  switch (node.kind) {
  case CoercionKind::Generalize:
    return types.is(node.target, TypeKind::Pi) ? "Pi" : "Gen";
  case CoercionKind::Instantiate:
    return "Inst";
  case CoercionKind::Distribute:
    return "Dist";
  case CoercionKind::Hypothesis:
  case CoercionKind::EvidencePart:
    return "Given";
  case CoercionKind::EvidenceFunction:
    return "Open";
  case CoercionKind::EvidenceCall:
    return "Each";
  case CoercionKind::EvidenceTuple:
    return "Solve";
  default:
    return StructuralRules::ruleName(node);
  }
}

std::vector<TypeId> FccRules::expose(TypeId type, const Shape &shape) {
  auto fits = [&](TypeId candidate) {
    return candidate == botType || shape.fits(types, candidate);
  };
  if (auto found =
          prover.expose(shape.span, type, fits, Prover::Wanted::Answer))
    return {found->type};
  return {};
}

CoercionId FccRules::eliminate(TypeId type, TypeId exposed) {
  std::optional<Prover::Exposure> found = prover.expose(
      {}, type, [&](TypeId candidate) { return candidate == exposed; },
      Prover::Wanted::Evidence);
  if (!found)
    internalError("a type was not exposed again");
  return found->coercion;
}

std::optional<std::string> FccRules::exposureHint(TypeId type,
                                                  const Shape &shape) {
  type = forms.unfoldFully(type);
  if (forms.isPackage(type))
    return "a package is opened with `unpack [a] x = .. in ..`";
  if (forms.isForall(type))
    return shape.kind == TypeKind::Pi
               ? "a `forall` takes its types without `!`"
               : "give it its types first, in square brackets; they are not "
                 "inferred";
  if (types.is(type, TypeKind::Pi))
    return "a `pi` is opened with `!` and its types, as in `e ! [Int]`";
  if (types.is(type, TypeKind::Variable))
    return fmt::format("no hypothesis in scope puts {} below such a type",
                       session.show(type));
  return std::nullopt;
}

std::optional<std::string> FccRules::buildHint(TypeId expected,
                                               TypeKind former) {
  TypeId type = forms.unfoldFully(expected);
  if (former != TypeKind::Arrow)
    return std::nullopt;
  if (forms.isForall(type))
    return "an expected `forall` is passed on only by `/\\`, as in `/\\a. \\x. "
           "x`";
  if (types.is(type, TypeKind::Pi))
    return "an expected `pi` is passed on only by `block`, as in `block a. "
           "\\x. x`";
  if (types.is(type, TypeKind::Variable))
    return "an expected type is not looked up in the hypotheses, so a function "
           "needs the types of its parameters here";
  return std::nullopt;
}

void FccRules::assumeVariable(TypeId variable) {
  TypeId bound = types.variableOf(variable).bound;
  if (bound == topType)
    return;
  session.onRollback(
      [this, size = prover.context.size()] { prover.context.truncate(size); });
  prover.context.assume({.name = types.variableOf(variable).name,
                         .proposition = forms.below(variable, bound),
                         .isAssumed = true});
}

} // namespace

Calculus fccRow() {
  using enum Construct;
  return {.name = "fcc",
          .author = "Cretin and Rémy",
          .summary = "System F with coercion constraints",
          .constructs = matchingAnd({Record, Variant, Mu, TypeRec, Forall,
                                     Exists, Incoherent, LowerBound, Constraint,
                                     Construct::TypeList, CoercionTerm, GenInst,
                                     BoundedAssume}),
          .hasTop = true,
          .hasBot = true,
          .logic = {.hasIntBelowReal = true},
          .reductionSteps = 100'000,
          .makeElaborator = elaboratorWith<FccRules>};
}

} // namespace subsume::fcc
