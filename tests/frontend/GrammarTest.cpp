// How phrases group, and what the tree holds.

#include "tests/frontend/Parsed.h"

#include <fmt/core.h>

using namespace subsume;
using namespace subsume::syntax;
using subsume::test::Parsed;

namespace {

/// Shows a phrase with parentheses around each form whose grouping is in
/// question, and the rest as it was written.
struct Grouping {
  const Parsed &parsed;

  template <typename T>
  std::string joined(List<const T *> parts, std::string_view separator) const {
    std::string text;
    for (const T *part : parts)
      text += fmt::format("{}{}", text.empty() ? "(" : separator, of(part));
    return text + ")";
  }

  std::string of(const Type *type) const {
    switch (type->kind) {
    case TypeKind::Arrow:
      return fmt::format("({} -> {})", of(type->as<ArrowType>().param),
                         of(type->as<ArrowType>().result));
    case TypeKind::Meet:
      return joined(type->as<MeetType>().parts, " & ");
    case TypeKind::Tuple:
      return joined(type->as<TupleType>().components, " * ");
    case TypeKind::Variant: {
      List<Constructor> tags = type->as<VariantType>().tags;
      return fmt::format("[{} {} | {} {}]", tags[0].name.symbol.text(),
                         of(tags[0].payload[0]), tags[1].name.symbol.text(),
                         of(tags[1].payload[0]));
    }
    case TypeKind::Mu:
      return fmt::format("(mu {})", of(type->as<MuType>().body));
    default:
      return parsed.text(type->span);
    }
  }

  std::string of(const Expr *expr) const {
    switch (expr->kind) {
    case ExprKind::Binary: {
      const auto &binary = expr->as<BinaryExpr>();
      return fmt::format("({} {} {})", of(binary.left), spelling(binary.op),
                         of(binary.right));
    }
    case ExprKind::Apply:
      return fmt::format("({} {})", of(expr->as<ApplyExpr>().function),
                         of(expr->as<ApplyExpr>().argument));
    case ExprKind::Negate:
      return fmt::format("(-{})", of(expr->as<NegateExpr>().operand));
    case ExprKind::Component:
      return fmt::format("({}.{})", of(expr->as<ComponentExpr>().tuple),
                         expr->as<ComponentExpr>().number);
    case ExprKind::Unfold:
      return fmt::format("(unfold {})", of(expr->as<UnfoldExpr>().operand));
    case ExprKind::Lambda:
      return fmt::format("(lambda {})", of(expr->as<LambdaExpr>().body));
    case ExprKind::If:
      return fmt::format("(else {})", of(expr->as<IfExpr>().elseBranch));
    default:
      return parsed.text(expr->span);
    }
  }

  std::string of(const Coercion *coercion) const {
    switch (coercion->kind) {
    case CoercionKind::Compose:
      return fmt::format("({} ; {})", of(coercion->as<ComposeCoercion>().first),
                         of(coercion->as<ComposeCoercion>().second));
    case CoercionKind::Arrow:
      return fmt::format("({} -> {})", of(coercion->as<ArrowCoercion>().param),
                         of(coercion->as<ArrowCoercion>().result));
    case CoercionKind::Tuple:
      return joined(coercion->as<TupleCoercion>().components, " * ");
    case CoercionKind::Fix:
      return fmt::format("(fix {})", of(coercion->as<FixCoercion>().body));
    default:
      return parsed.text(coercion->span);
    }
  }
};

std::string typeGroups(const std::string &text) {
  Parsed parsed("ask " + text);
  return Grouping{parsed}.of(parsed.only<AskTypeDecl>().operand.type);
}

std::string termGroups(const std::string &text) {
  Parsed parsed("print " + text);
  return Grouping{parsed}.of(parsed.only<PrintDecl>().expr);
}

std::string coercionGroups(const std::string &text) {
  Parsed parsed("coercion c = " + text);
  return Grouping{parsed}.of(parsed.only<CoercionDecl>().coercion);
}

Literal literalOf(const std::string &text) {
  return Parsed("print " + text)
      .only<PrintDecl>()
      .expr->as<LiteralExpr>()
      .literal;
}

std::string constructsOf(const std::string &text) {
  Parsed parsed(text);
  REQUIRE(parsed.errors().empty());
  const Decl *decl = parsed.file.decls[0];
  if (decl->is<FailDecl>()) {
    REQUIRE(decl->constructs.empty());
    decl = decl->as<FailDecl>().decl;
  }
  std::string uses;
  for (auto [construct, span] : decl->constructs)
    uses += fmt::format("{} at {}; ", constructPhrase(construct),
                        parsed.text(span));
  return uses;
}

} // namespace

TEST_CASE("type operators group as the grammar says") {
  CHECK(typeGroups("A -> B -> C") == "(A -> (B -> C))");
  CHECK(typeGroups("A & B -> C & D & E") == "((A & B) -> (C & D & E))");
  CHECK(typeGroups("A * B * C + D & E") == "([Inl (A * B * C) | Inr D] & E)");
  CHECK(typeGroups("A + B + C") == "[Inl A | Inr [Inl B | Inr C]]");
  CHECK(typeGroups("(A * B) * C") == "((A * B) * C)");
  CHECK(typeGroups("F A B * G^i C") == "(F A B * G^i C)");
  CHECK(typeGroups("A * mu a. B -> a & C") == "(A * (mu (B -> (a & C))))");
  CHECK(typeGroups("μa.a×⊤→a∧⊥") == "(mu ((a * ⊤) -> (a & ⊥)))");
}

TEST_CASE("term operators group as the grammar says") {
  CHECK(termGroups("a - b - c * d / e") == "((a - b) - ((c * d) / e))");
  CHECK(termGroups("a ++ b ++ c + d") == "(a ++ (b ++ (c + d)))");
  CHECK(termGroups("a || b || c && d ≤ e") == "(a || (b || (c && (d <= e))))");
  CHECK(termGroups("a ; b := c ,, d ,, e ; f") ==
        "(a ; ((b := ((c ,, d) ,, e)) ; f))");
  CHECK(termGroups("-f x + y") == "((-(f x)) + y)");
  CHECK(termGroups("f -1") == "(f - 1)");
  CHECK(termGroups("a * -b * c") == "((a * (-b)) * c)");
  CHECK(termGroups("f p.1.2 3.5") == "((f ((p.1).2)) 3.5)");
  CHECK(termGroups("unfold p.1 x") == "((unfold (p.1)) x)");
  CHECK(termGroups("f x \\y. y + 1") == "((f x) (lambda (y + 1)))");
  CHECK(termGroups("a * if b then c else d + e") == "(a * (else (d + e)))");
  CHECK(termGroups("pi * mu") == "(pi * mu)");
}

TEST_CASE("coercion operators group as the grammar says") {
  CHECK(coercionGroups("a ; b -> c * d * e -> f ; g") ==
        "(a ; ((b -> ((c * d * e) -> f)) ; g))");
  CHECK(coercionGroups("a * fix f : S <: T. id [A] ; f") ==
        "(a * (fix (id [A] ; f)))");
  CHECK(coercionGroups("fix ; id ; gen") == "(fix ; (id ; gen))");
}

TEST_CASE("literals have their values") {
  CHECK(literalOf("1_000").integer == 1000);
  CHECK(literalOf("4611686018427387903").integer == (int64_t{1} << 62) - 1);
  CHECK(literalOf("-4611686018427387904").integer == -(int64_t{1} << 62));
  CHECK(literalOf("1e-3").real == 0.001);
  CHECK(literalOf("1e\u22123").real == 0.001);
  CHECK(literalOf("1_0.2_5E+2").real == 1025.0);
  CHECK(literalOf("true").boolean);
  CHECK(!literalOf("false").boolean);
  CHECK(literalOf("( )").kind == LiteralKind::Unit);
  Parsed string(R"(print "a\n\t\\\" -- {- µ")");
  CHECK(string.only<PrintDecl>().expr->as<LiteralExpr>().literal.string ==
        "a\n\t\\\" -- {- µ");
  for (std::string tooLarge : {"4611686018427387904", "-4611686018427387905",
                               "18446744073709551617", "1e309"})
    CHECK(Parsed("print " + tooLarge).errors().ends_with("too large\n"));
}

TEST_CASE("binders and parameters are normalised") {
  Parsed parsed(
      "def f [a b | a <: b by Int, Top] (x y : a) () z = /\\c (d :> a). x");
  const Binding &binding = parsed.only<DefDecl>().bindings[0];
  REQUIRE(binding.params.size() == 5);
  const Binder &block = *binding.params[0].binder;
  CHECK(block.names.size() == 2);
  CHECK(block.props.size() == 1);
  CHECK(block.witnesses.size() == 2);
  CHECK(binding.params[2].name.symbol.text() == "y");
  CHECK(binding.params[2].type == binding.params[1].type);
  CHECK(binding.params[3].kind == ParamKind::Unit);
  CHECK(binding.params[4].type == nullptr);
  List<Binder> binders = binding.body->as<TypeLambdaExpr>().binders;
  REQUIRE(binders.size() == 2);
  CHECK(!binders[0].parenthesised);
  CHECK(binders[1].boundKind == BoundKind::Lower);
}

TEST_CASE("a word that is special in one place is a name elsewhere") {
  CHECK(Parsed("check not A <: B").only<CheckDecl>().negated);
  CHECK(Parsed("check not mu a. a <: B").only<CheckDecl>().negated);
  CHECK(!Parsed("check not <: B").only<CheckDecl>().negated);
  CHECK(Parsed("check disjoint <: optimal")
            .only<CheckDecl>()
            .claim->is<RelationClaim>());
  CHECK(Parsed("ask normal").only<AskTypeDecl>().operand.type->is<NameType>());
  CHECK(Parsed("ask normal f").only<AskNormalDecl>().expr->is<VariableExpr>());
}

TEST_CASE("each declaration lists the first use of each construct") {
  CHECK(constructsOf("def f (x : Int) = x").empty());
  CHECK(constructsOf("fail type def p = ({x = 1}, (2, 3))") ==
        "tuples at ({x = 1}, (2, 3)); records at {x = 1}; ");
  CHECK(constructsOf("check coercion fold [A] == unfold [A]") ==
        "coercion terms at coercion; equations between coercions at ==; ");
  CHECK(constructsOf("print let _ = 1 in let () = 2 in 3") ==
        "patterns in `let` at let (); ");
}
