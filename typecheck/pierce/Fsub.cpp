// Full F<: (Pierce 2.6), as rules for the bidirectional elaborator.
//
// The algorithm makes no choices, so the coercion of a true claim is read off
// the two types. A quantifier takes the coercion of its bound as an argument,
// and a package stores it (5.3.2).

#include "typecheck/pierce/Bounds.h"
#include "typecheck/pierce/Claims.h"
#include "typecheck/pierce/DirectSubtyping.h"
#include "typecheck/pierce/Fmeet.h"
#include "typecheck/pierce/FsubJoin.h"
#include "typecheck/structural/Bidirectional.h"
#include "typecheck/structural/BoundedRules.h"
#include "typecheck/structural/StructuralCoercion.h"

#include <fmt/core.h>

namespace subsume::pierce {
namespace {

struct Algorithm {
  std::string_view name;
  QuantifierRule rule;
};

constexpr Algorithm algorithms[] = {{"kernel", QuantifierRule::Kernel}};

class FsubRules final : public BoundedRules {
public:
  explicit FsubRules(Session &session)
      : BoundedRules(session), typeResolver(session),
        full(types, session.fuel(defaultFuel)), claims(chooseForClaims()),
        joins(full), evidence(types, coercions) {}

  TypeResolver &resolver() override { return typeResolver; }

  Answer decide(TypeId sub, TypeId super) override {
    return full.decide(sub, super);
  }
  Mismatch mismatch(TypeId sub, TypeId super) override {
    return full.mismatch(sub, super);
  }

  CoercionId derive(TypeId sub, TypeId super) override {
    if (const CoercionId *known = derived.find(sub, super))
      return *known;
    checkStackDepth();
    CoercionId coercion = deriveByRule(sub, super);
    derived.insert(sub, super, coercion);
    return coercion;
  }

  ClaimAnswer claimSubtype(Span, TypeId sub, TypeId super,
                           Detail detail) override {
    auto whyNot = [&] {
      std::vector<std::string> lines = claims.mismatch(sub, super).lines();
      if (&claims != &full && full.decide(sub, super) == Answer::Yes)
        lines.push_back(missedBy(session.options.subtyping));
      return lines;
    };
    return answerClaim(
        session.program, claims, sub, super, detail,
        [&] { return derive(sub, super); }, whyNot);
  }

  std::vector<TypeId> expose(TypeId type, const Shape &shape) override {
    while (types.is(type, TypeKind::Variable))
      type = boundOf(types, type);
    if (!shape.fits(types, type))
      return {};
    return {type};
  }

  std::optional<std::string> exposureHint(TypeId type, const Shape &) override {
    if (types.is(type, TypeKind::Variable))
      return fmt::format("all that is known of {} is its bound, {}",
                         session.show(type),
                         session.show(boundOf(types, type)));
    if (types.is(type, TypeKind::Forall))
      return "give it a type argument first, as in `f [Int]`";
    if (types.is(type, TypeKind::Exists))
      return "open the package first, with `unpack [X] x = ... in ...`";
    return std::nullopt;
  }

  std::optional<TypeId> join(Span span, TypeId left, TypeId right) override {
    if (std::optional<TypeId> joined = joins.join(left, right))
      return joined;
    rejectUndecided(span,
                    fmt::format("on an upper bound of {} and {}",
                                session.show(left), session.show(right)),
                    full.steps);
  }

  void assumeVariable(TypeId variable) override { evidence.assume(variable); }

private:
  DirectSubtyping &chooseForClaims() {
    const Algorithm *chosen = findNamed(algorithms, session.options.subtyping);
    return chosen ? comparison.emplace(types, full.steps, chosen->rule) : full;
  }

  std::vector<EvidenceId> evidenceOf(TypeId variable) override {
    return {evidence.of(variable)};
  }
  std::vector<CoercionId> evidenceFor(TypeId sub, TypeId super) override {
    return {derive(sub, super)};
  }

  CoercionId deriveByRule(TypeId sub, TypeId super) {
    if (super == topType) // NTOP
      return coercions.add(CoercionKind::ToTop, sub, super);
    if (sub == super) // NREFL
      return coercions.identity(sub);
    if (isVariable(types, sub)) { // NVAR
      CoercionId rest = derive(boundOf(types, sub), super);
      return coercions.then(evidence.toBound(sub), rest);
    }
    if (types.is(sub, TypeKind::Forall))
      return deriveForall(sub, super);
    if (types.is(sub, TypeKind::Exists))
      return deriveExists(sub, super);
    std::vector<CoercionId> parts =
        structuralParts(types, sub, super, [&](TypeId below, TypeId above) {
          return derive(below, above);
        });
    return coercions.add(structuralCoercion(types.kind(sub)), sub, super,
                         parts);
  }

  // NALL
  CoercionId deriveForall(TypeId sub, TypeId super) {
    TypeId bound = types.bound(super);
    TypeId variable =
        variableFor(types, super, bound, evidence.levelFor(sub, super));
    CoercionId instance =
        evidence.instantiate(sub, variable, derive(bound, types.bound(sub)));
    CoercionId body = deriveBodies(sub, super, variable);
    return evidence.generalize(super, variable, coercions.then(instance, body));
  }

  // NSOME
  CoercionId deriveExists(TypeId sub, TypeId super) {
    TypeId bound = types.bound(sub);
    TypeId variable =
        variableFor(types, sub, bound, evidence.levelFor(sub, super));
    EvidenceId stored = evidence.of(variable);
    CoercionId widen = derive(bound, types.bound(super));
    const CoercionId parts[] = {
        deriveBodies(sub, super, variable),
        coercions.then(evidence.toBound(variable), widen)};
    return coercions.add({.kind = CoercionKind::Repack,
                          .source = sub,
                          .target = super,
                          .parts = parts,
                          .binds = {&stored, 1},
                          .typeArguments = {&variable, 1}});
  }

  CoercionId deriveBodies(TypeId sub, TypeId super, TypeId variable) {
    TypeId below = types.instantiate(types.body(sub), variable);
    return derive(below, types.instantiate(types.body(super), variable));
  }

  TypeResolver typeResolver;
  DirectSubtyping full;
  std::optional<DirectSubtyping> comparison;
  DirectSubtyping &claims;
  FsubJoin joins;
  BoundEvidence evidence;
  PairTable<CoercionId> derived;
};

} // namespace

Calculus fsubRow() {
  using enum Construct;
  return {.name = "fsub",
          .author = "Pierce",
          .summary = "full F<:",
          .constructs =
              matchingAnd({Record, Variant, Forall, Exists, BoundedAssume}),
          .hasTop = true,
          .logic = {.hasIntBelowReal = true},
          .algorithms = namesIn(algorithms),
          .makeElaborator = elaboratorWith<FsubRules>};
}

} // namespace subsume::pierce
