// Damages each coercion, term and pattern of a right program in turn. The
// verifier must refuse every one of the results.

#include "tests/verify/Verified.h"

#include <set>

using namespace subsume;

namespace {

const char *const programs[] = {
    R"(calculus equi
type L a = mu l. [Nil | Cons a l]
def up (xs : L Int) : L Real = xs
def first (xs : L Int) = case xs of Cons 0 _ => 0 | Cons n _ => -n | _ => 1 end
def one = let tag = Some 1 in tag
def view (r : {x : Int, f : Real -> Int * Bot}) : {f : Int -> Top * Int} = r
coercion c = fix f : Top -> (mu a. Top -> a) <: Int -> (mu a. Int -> a).
  top [Int] -> (unfold [mu a. Top -> a] ; f ; fold [mu a. Int -> a])
print let rec go (n : Int) : Int = if n < 1 then (1, {y = n}).2.y else go 0
  in go (strLength "ab"))",
    R"(calculus merge
def both : Int & {x : Bool} & (Int -> Top) = 1 ,, {x = true} ,, "s"
check mu a. Int & Bool & {n : a} <: mu a. Bool & {n : a})",
    R"(calculus fmu
type P = mu p. {x : Int, move : Int -> p}
type C = mu p. {x : Int, move : Int -> p, color : String}
def step [X <: P] (p : X) : X = (unfold p).move 1
def make [X :> C] (r : {x : Int, move : Int -> X, color : String}) : X = fold r
def use (c : C) = step [C] c
def hide : exists X <: Real. X * Int = pack [Int] (1, 2)
print unpack [X] p = (hide : exists X <: Real. X * Real) in (p.1 : Real)
check forall X <: Int. X <: forall X <: Int. Real)",
    R"(calculus fmeet
def both (f : (Int -> Int) & (Int -> Bool)) : Int -> Real & Bool = f)",
    R"(calculus cs
data Few = One Int
data Many extends Few = Two
def widen (x : Few) : Many = x
def narrow (x : Many) = case x of (y : Few) => y | Two => One 0 end)",
    R"(calculus fcc
type rec T a = [Z a | S (T (a * a))]
def same [a b | a == b] (t : T a) : T b = t
def wait = block (a | a <: Int). \(x : a). x + 1
def strict = /\a <: Int. wait ! [a]
def scheme = block (_ | each b. b <: b -> b). \(x : Int). (x : Int -> Int)
def solved = block (_ | some (a | Int <: a, a <: Bool)).
  /\(a | Int <: a, a <: Bool). 1 + 1
def given (p : pi (_ | some (a | a <: Int)). Int) = p ! [Int]
check forall a. a -> a * a <: (forall a. a) -> (forall a. a * a)
check forall a <: Int. Int * (a -> a) <: Int * (forall a <: Int. a -> a)
check pi a <: Real. a -> Int <: pi a <: Int. a -> Real)",
};

/// All that the verifier has to look at.
struct Inventory {
  explicit Inventory(const core::Program &program) : program(program) {
    for (const core::Item &item : program.items) {
      add(item.value);
      for (const core::Binding &binding : item.bindings)
        add(binding.value);
    }
    for (const core::Claim &claim : program.claims)
      add(claim.proof);
  }

  void add(CoercionId coercion) {
    if (coercion != underived && coercions.insert(coercion).second)
      add(program.coercions[coercion].parts);
  }
  void add(CoercionList list) {
    for (CoercionId coercion : list)
      add(coercion);
  }
  void add(const core::Pattern *pattern) {
    patterns.push_back(pattern);
    add(pattern->coercion);
    for (const core::Pattern *part : pattern->parts)
      add(part);
  }
  void add(const core::Term *term) {
    using enum core::TermKind;
    if (!term)
      return;
    terms.push_back(term);
    if (term->kind == Coerce)
      add(term->as<core::Coerce>().coercion);
    if (term->kind == TypeApply)
      add(term->as<core::TypeApply>().evidence);
    if (term->kind == Pack)
      add(term->as<core::Pack>().evidence);
    if (term->kind == TypeLambda)
      add(term->as<core::TypeLambda>().trial.value_or(CoercionList()));
    if (term->kind == Case)
      for (const core::Branch &branch : term->as<core::Case>().branches)
        add(branch.pattern);
    for (const core::Term *child : core::childrenOf(*term))
      add(child);
  }

  const core::Program &program;
  std::set<CoercionId> coercions;
  std::vector<const core::Term *> terms;
  std::vector<const core::Pattern *> patterns;
};

template <typename Value>
void requireRefusal(Verified &verified, const Value &place, Value damaged) {
  std::swap(writable(place), damaged);
  bool isRefused = !verified.fault().empty();
  std::swap(writable(place), damaged);
  REQUIRE(isRefused);
}

void damageCoercion(Verified &verified, CoercionId id, TypeId stranger) {
  const Coercion &node = verified.coercions[id];
  INFO("a coercion of kind " << static_cast<int>(node.kind));
  requireRefusal(verified, node.source, stranger);
  requireRefusal(verified, node.target, stranger);
  requireRefusal(verified, node.kind, CoercionKind::Underived);
  // These keep the signature, so only the node's own rule can object.
  requireRefusal(
      verified, node,
      {CoercionKind::Alias, node.source, node.target, CoercionList(&id, 1)});
  if (node.source != node.target)
    requireRefusal(verified, node,
                   {CoercionKind::Identity, node.source, node.target});
  if (node.target != topType)
    requireRefusal(verified, node,
                   {CoercionKind::ToTop, node.source, node.target});
  if (!node.parts.empty())
    requireRefusal(verified, node.parts, node.parts.subspan(1));
  if (!node.binds.empty())
    requireRefusal(verified, node.binds, node.binds.subspan(1));
  for (const CoercionId &part : node.parts)
    requireRefusal(verified, part, verified.coercions.identity(stranger));
}

} // namespace

TEST_CASE("each damaged coercion is refused") {
  std::set<CoercionKind> kinds;
  for (const char *text : programs) {
    INFO(text);
    Verified verified(text);
    TypeId stranger = verified.types.freshVariable(Symbol("Stranger"));
    for (CoercionId id : Inventory(verified.program).coercions) {
      kinds.insert(verified.coercions[id].kind);
      damageCoercion(verified, id, stranger);
    }
    CHECK(verified.fault().empty());
  }
  for (auto kind = static_cast<uint8_t>(CoercionKind::Identity);
       kind <= static_cast<uint8_t>(CoercionKind::EvidencePart); ++kind) {
    INFO("no program has a coercion of kind " << int{kind});
    CHECK(kinds.contains(static_cast<CoercionKind>(kind)));
  }
}

TEST_CASE("each term and pattern with a wrong type is refused") {
  std::set<core::TermKind> kinds;
  for (const char *text : programs) {
    INFO(text);
    Verified verified(text);
    TypeId stranger = verified.types.freshVariable(Symbol("Stranger"));
    Inventory inventory(verified.program);
    for (const core::Term *term : inventory.terms) {
      INFO(verified.checked.sources.location(term->span));
      kinds.insert(term->kind);
      requireRefusal(verified, term->type, stranger);
    }
    for (const core::Pattern *pattern : inventory.patterns)
      requireRefusal(verified, pattern->type, stranger);
  }
  CHECK(kinds.size() == static_cast<size_t>(core::TermKind::Unpack) + 1);
}
