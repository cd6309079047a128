// Proofs of false claims, in which every signature fits its neighbours. Each is
// stopped by one side condition alone.

#include "tests/verify/Verified.h"

using namespace subsume;

namespace {

using Kind = CoercionKind;

struct Forger : Verified {
  using Verified::Verified;

  CoercionId node(Kind kind, TypeId source, TypeId target,
                  std::initializer_list<CoercionId> parts = {}) {
    return coercions.add(kind, source, target, program.list(parts));
  }
  TypeId below(TypeId sub, TypeId super) {
    return types.make(TypeKind::Below, program.list({sub, super}));
  }
  EvidenceId evidence(TypeId proposition) {
    return coercions.declare({Symbol("h"), proposition});
  }
  TypeId variable() { return types.freshVariable(Symbol("v")); }

  CoercionId generalize(TypeId target, TypeId opened,
                        std::initializer_list<EvidenceId> binds,
                        CoercionId body) {
    return coercions.add({Kind::Generalize, coercions[body].source, target,
                          program.list({body}), program.list(binds),
                          program.list({opened})});
  }
  CoercionId instantiate(TypeId source, TypeId argument,
                         std::initializer_list<CoercionId> evidence) {
    return coercions.add(
        {.kind = Kind::Instantiate,
         .source = source,
         .target = types.instantiate(types.body(source), argument),
         .parts = program.list(evidence),
         .typeArguments = {&argument, 1}});
  }

  void claim(CoercionId proof) {
    program.claims = {
        {{}, coercions[proof].source, coercions[proof].target, proof}};
  }
  void refuses(CoercionId proof, std::string_view reason) {
    claim(proof);
    requireFault(reason);
  }
};

} // namespace

TEST_CASE("a cycle needs a guard") {
  Forger forger("calculus equi assume r : mu a. Int -> a");
  TypeId mu = forger.typeOf("r"), arrow = forger.types.unfold(mu);
  CoercionId knot = forger.coercions.reserve(mu, botType);
  CoercionId round = forger.node(Kind::Sequence, mu, botType,
                                 {forger.node(Kind::Unfold, mu, arrow),
                                  forger.node(Kind::Fold, arrow, mu), knot});
  forger.coercions.define(knot, {Kind::Alias, mu, botType, {&round, 1}});
  forger.refuses(knot, "with no guard");
}

TEST_CASE("a proof may not rest on itself through evidence") {
  Forger forger("calculus fcc assume f : forall a <: Int. Int");
  TypeId source = forger.types.arrow(intType, forger.typeOf("f"));
  TypeId target = forger.types.arrow(intType, intType);
  CoercionId knot = forger.coercions.reserve(source, target);
  TypeId bounded = forger.types.make(
      TypeKind::BlockForall,
      forger.program.list(
          {forger.types.block(
               1, forger.program.list({forger.below(source, target)}), {}),
           intType}));
  CoercionId gained = forger.generalize(
      bounded, forger.variable(),
      {forger.evidence(forger.below(source, target))},
      forger.instantiate(forger.typeOf("f"), intType,
                         {forger.coercions.identity(intType)}));
  CoercionId result = forger.coercions.then(
      gained, forger.instantiate(bounded, intType, {knot}));
  forger.coercions.define(
      knot,
      {Kind::Arrow, source, target,
       forger.program.list({forger.coercions.identity(intType), result})});
  forger.refuses(knot, "evidence rests on the coercion");
}

TEST_CASE("a calculus has only its own rules") {
  SECTION("iso does not unfold") {
    Forger forger("calculus iso assume r : mu a. Int -> a");
    TypeId mu = forger.typeOf("r");
    forger.refuses(forger.node(Kind::Unfold, mu, forger.types.unfold(mu)),
                   "taken for its unfolding");
  }
  SECTION("only merge has top-like types") {
    Forger forger("calculus iso assume f : Int -> Top");
    forger.refuses(forger.node(Kind::TopLike, intType, forger.typeOf("f")),
                   "not top-like");
  }
  SECTION("merge does not have Int below Real") {
    Forger forger("calculus merge");
    forger.refuses(forger.node(Kind::IntToReal, intType, realType),
                   "does not apply");
  }
  SECTION("a pi is not instantiated") {
    Forger forger("calculus fcc assume p : pi a. Int");
    forger.refuses(forger.instantiate(forger.typeOf("p"), intType, {}),
                   "no `forall`");
  }
}

TEST_CASE("mu a. a guards its own coercion") {
  Verified verified("calculus iso check mu a. a & Int <: mu a. a");
  CHECK(verified.program.claims.size() == 1);
}

TEST_CASE("a hypothesis must be in scope") {
  Forger forger("calculus fcc");
  EvidenceId absurd = forger.evidence(forger.below(intType, boolType));
  forger.refuses(forger.coercions.hypothesis(absurd, intType, boolType),
                 "is not in scope");
}

TEST_CASE("a node that was right under its binder is wrong outside it") {
  Forger forger("calculus fcc\n"
                "def absurd = block (_ | Int <: Bool). (1 : Bool)");
  const core::Term *body =
      forger.binding("absurd").value->as<core::TypeLambda>().body;
  forger.refuses(body->as<core::Coerce>().coercion, "is not in scope");
}

TEST_CASE("only an arbitrary variable is generalized") {
  Forger forger("calculus fcc assume all : forall a. a\n"
                "assume type N <: Int check N <: Int");
  TypeId all = forger.typeOf("all"), opened = forger.variable();
  SECTION("not one of the source") {
    forger.refuses(
        forger.generalize(all, opened, {}, forger.coercions.identity(opened)),
        "is generalized, but");
  }
  SECTION("not one of a hypothesis") {
    EvidenceId given = forger.evidence(forger.below(intType, opened));
    forger.refuses(
        forger.generalize(all, opened, {},
                          forger.coercions.hypothesis(given, intType, opened)),
        "is generalized, but");
  }
  SECTION("not one of an assumption") {
    EvidenceId given = forger.coercions.declare(
        {.proposition = forger.below(intType, opened), .isAssumed = true});
    forger.refuses(
        forger.generalize(all, opened, {},
                          forger.coercions.hypothesis(given, intType, opened)),
        "a declaration mentions it");
  }
}

TEST_CASE("the identity is no evidence of a proposition") {
  Forger forger("calculus fcc\n"
                "assume p : pi (_ | each b. b <: b). Int\n"
                "def use = p ! [Int]");
  const auto &use = forger.binding("use").value->as<core::TypeApply>();
  writable(use.evidence[0]) =
      forger.coercions.identity(forger.coercions[use.evidence[0]].source);
  forger.requireFault("stands for other evidence");
}

TEST_CASE("the whole of a bound is not its layer") {
  Forger forger("calculus fmu\n"
                "assume f : forall X <: (mu a. {n : a}). Int\n"
                "def use = f [mu a. {n : a, m : Int}]");
  const auto &use = forger.binding("use").value->as<core::TypeApply>();
  SECTION("as the layer") { writable(use.evidence[1]) = use.evidence[0]; }
  SECTION("as the whole") { writable(use.evidence[0]) = use.evidence[1]; }
  CHECK_FALSE(forger.fault().empty());
}

TEST_CASE("a coercion does not instantiate a delayed abstraction") {
  Forger forger("calculus fsub assume f : forall X. X");
  forger.refuses(
      forger.instantiate(forger.typeOf("f"), intType,
                         {forger.node(Kind::ToTop, intType, topType)}),
      "an argument that it was not given");
}

TEST_CASE("a coercion does not swap arguments") {
  Forger forger("calculus fmeet assume f : Int -> Bool -> Unit\n"
                "assume g : Bool -> Int -> Unit");
  TypeId source = forger.typeOf("f"), target = forger.typeOf("g");
  auto supply = [&](TypeId arrow, EvidenceId argument) {
    CoercionId same = forger.coercions.identity(forger.types.param(arrow));
    return forger.coercions.add({.kind = Kind::Supply,
                                 .source = arrow,
                                 .target = forger.types.result(arrow),
                                 .parts = {&same, 1},
                                 .index = static_cast<uint32_t>(argument)});
  };
  auto abstract = [&](TypeId arrow, EvidenceId argument, CoercionId body) {
    return forger.coercions.add(
        {Kind::Abstract, source, arrow, {&body, 1}, {&argument, 1}});
  };
  EvidenceId number = forger.evidence(intType),
             flag = forger.evidence(boolType);
  CoercionId call = forger.coercions.then(
      supply(source, number), supply(forger.types.result(source), flag));
  forger.refuses(abstract(target, flag,
                          abstract(forger.types.result(target), number, call)),
                 "does not pass its argument on");
}

TEST_CASE("a variable is used in its scope, once it has a value") {
  Verified verified("calculus equi\n"
                    "def early = 1  def copy = early  def late = 2\n"
                    "def f (x : Int) = x");
  auto &use = writable(verified.binding("copy").value->as<core::Reference>());
  SECTION("a parameter") {
    use.variable = verified.binding("f").value->as<core::Lambda>().param;
    verified.requireFault("`x` is not in scope");
  }
  SECTION("a later definition") {
    use.variable = verified.binding("late").variable;
    verified.requireFault("`late` has no value yet");
  }
}

TEST_CASE("a term generalizes no variable of its context") {
  Forger forger("calculus fcc def f = /\\a. \\(x : a). /\\b. 1");
  const auto &outer = forger.binding("f").value->as<core::TypeLambda>();
  const auto &inner =
      outer.body->as<core::Lambda>().body->as<core::TypeLambda>();
  writable(inner).variables = outer.variables;
  forger.requireFault("the context mentions it");
}

TEST_CASE("constructors are left out only after a test for them") {
  Forger forger("calculus cs data Few = One  data Many extends Few = Two\n"
                "assume few : Few  assume many : Many");
  forger.refuses(
      forger.node(Kind::Data, forger.typeOf("many"), forger.typeOf("few")),
      "the target lacks a tag");
}

TEST_CASE("a polymorphic name is used at an instance of its type") {
  Verified verified("calculus guarded def same x = x  def use = same 1\n"
                    "def outer x = let inner = x in inner");
  SECTION("not at another type") {
    const auto &call = verified.binding("use").value->as<core::Apply>();
    writable(call.function->type) = verified.types.arrow(intType, boolType);
    verified.requireFault("the type of a variable's use");
  }
  SECTION("and is not generic in a variable of its context") {
    const core::Binding &outer = verified.binding("outer");
    const auto &let = outer.value->as<core::Lambda>().body->as<core::Let>();
    verified.program[let.binding.variable].generics =
        verified.program[outer.variable].generics;
    verified.requireFault("the context mentions it");
  }
}
