// The syntax tree of all twelve calculi, as docs/language.md gives the grammar.
// Nodes live in an arena. Each category is a base with a `kind` to switch on,
// and each form is a struct that `as` gives. A pointer is null only where its
// comment says "optional". Parentheses leave no node.
#pragma once

#include "frontend/Construct.h"
#include "source/Diagnostic.h"
#include "support/InternalError.h"
#include "support/Symbol.h"

#include <span>

namespace subsume::syntax {

template <typename T> using List = std::span<const T>;

template <typename Kind> struct Node {
  Kind kind;
  Span span;

  template <typename T> bool is() const { return kind == T::formKind; }
  template <typename T> const T &as() const {
    invariant(is<T>(), "a syntax node was read as another form");
    return static_cast<const T &>(*this);
  }
};

template <typename Category, auto Kind> struct Form : Category {
  static constexpr auto formKind = Kind;
};

struct Name {
  Symbol symbol;
  Span span;
};

//===--- Types ------------------------------------------------------------===//

enum class TypeKind : uint8_t {
  Name,
  Arrow,
  Meet,
  Tuple,
  Record,
  Variant,
  Mu,
  Quantified,
  List
};
struct Type : Node<TypeKind> {};

enum class PropKind : uint8_t { Relation, Each, Some };
struct Prop : Node<PropKind> {};

enum class BoundKind : uint8_t { None, Upper, Lower };

/// One group of a binder list: `X`, `X <: T`, or `(a b | P, Q by W)`. So
/// `forall a b.` has two groups, and `forall (a b).` and `[a b]` have one.
struct Binder {
  Span span;
  List<Name> names; // exactly one if there is a bound
  BoundKind boundKind = BoundKind::None;
  const Type *bound = nullptr; // optional
  List<const Prop *> props;
  List<const Type *> witnesses;
  bool parenthesised = false; // or in square brackets
};

/// `^i`, `^(i+2)` or `^inf`.
struct Stage {
  Span span;
  bool infinite = false;
  Name variable; // empty if infinite
  uint32_t offset = 0;
};

/// Any named type, with its arguments. `⊤` and `⊥` are `Top` and `Bot`.
struct NameType : Form<Type, TypeKind::Name> {
  Name name;
  const Stage *stage; // optional
  List<const Type *> arguments;
};
struct ArrowType : Form<Type, TypeKind::Arrow> {
  const Type *param;
  const Type *result;
};
/// `A & B & C`: two or more parts.
struct MeetType : Form<Type, TypeKind::Meet> {
  List<const Type *> parts;
};
struct TupleType : Form<Type, TypeKind::Tuple> {
  List<const Type *> components;
};
struct FieldType {
  Name label;
  const Type *type;
};
/// In written order, repeats included.
struct RecordType : Form<Type, TypeKind::Record> {
  List<FieldType> fields;
};
/// A tag of a variant or a constructor of a datatype.
struct Constructor {
  Name name;
  List<const Type *> payload;
};
/// `A + B` is `[Inl A | Inr B]`.
struct VariantType : Form<Type, TypeKind::Variant> {
  List<Constructor> tags;
};
struct MuType : Form<Type, TypeKind::Mu> {
  Name variable;
  const Type *body;
};
enum class Quantifier : uint8_t { Forall, Exists, Pi, Sigma };
struct QuantifiedType : Form<Type, TypeKind::Quantified> {
  Quantifier quantifier;
  List<Binder> binders;
  const Type *body;
};
/// `(A, B)`, which instantiates a block. It parses wherever a type does.
struct ListType : Form<Type, TypeKind::List> {
  List<const Type *> types;
};

enum class Relation : uint8_t { Subtype, Equal };
struct RelationProp : Form<Prop, PropKind::Relation> {
  Relation relation;
  const Type *left;
  const Type *right;
};
struct EachProp : Form<Prop, PropKind::Each> {
  List<Binder> binders;
  const Prop *body;
};
struct SomeProp : Form<Prop, PropKind::Some> {
  Binder binder;
};

//===--- Coercions --------------------------------------------------------===//

enum class CoercionKind : uint8_t {
  Name,
  Primitive,
  Inst,
  Auto,
  Compose,
  Arrow,
  Tuple,
  Fix,
  Gen
};
struct Coercion : Node<CoercionKind> {};

struct NameCoercion : Form<Coercion, CoercionKind::Name> {
  Name name;
};
enum class Primitive : uint8_t { Id, Top, Bot, Fold, Unfold };
/// `id [T]`, `top [T]`, `bot [T]`, `fold [T]` or `unfold [T]`.
struct PrimitiveCoercion : Form<Coercion, CoercionKind::Primitive> {
  Primitive primitive;
  const Type *type;
};
struct InstCoercion : Form<Coercion, CoercionKind::Inst> {
  const Type *quantified;
  const Type *argument;
};
struct AutoCoercion : Form<Coercion, CoercionKind::Auto> {
  const Type *sub;
  const Type *super;
};
/// `first ; second`, grouped to the right.
struct ComposeCoercion : Form<Coercion, CoercionKind::Compose> {
  const Coercion *first;
  const Coercion *second;
};
struct ArrowCoercion : Form<Coercion, CoercionKind::Arrow> {
  const Coercion *param;
  const Coercion *result;
};
struct TupleCoercion : Form<Coercion, CoercionKind::Tuple> {
  List<const Coercion *> components;
};
struct FixCoercion : Form<Coercion, CoercionKind::Fix> {
  Name name;
  const Type *sub;
  const Type *super;
  const Coercion *body;
};
struct GenCoercion : Form<Coercion, CoercionKind::Gen> {
  List<Binder> binders;
  const Coercion *body;
};

//===--- Patterns ---------------------------------------------------------===//

enum class LiteralKind : uint8_t { Int, Real, Bool, String, Unit };
struct Literal {
  LiteralKind kind = LiteralKind::Unit;
  bool boolean = false;
  int64_t integer = 0; // within the range of `Int`
  double real = 0;
  std::string_view string; // with its escapes read
};

enum class PatternKind : uint8_t {
  Wildcard,
  Variable,
  Literal,
  Constructor,
  Tuple,
  Annotated
};
struct Pattern : Node<PatternKind> {};

struct WildcardPattern : Form<Pattern, PatternKind::Wildcard> {};
struct VariablePattern : Form<Pattern, PatternKind::Variable> {
  Name name;
};
struct LiteralPattern : Form<Pattern, PatternKind::Literal> {
  Literal literal;
};
struct ConstructorPattern : Form<Pattern, PatternKind::Constructor> {
  Name name;
  List<const Pattern *> arguments;
};
struct TuplePattern : Form<Pattern, PatternKind::Tuple> {
  List<const Pattern *> components;
};
struct AnnotatedPattern : Form<Pattern, PatternKind::Annotated> {
  const Pattern *pattern;
  const Type *type;
};

//===--- Terms ------------------------------------------------------------===//

enum class ExprKind : uint8_t {
  Variable,
  Constructor,
  Literal,
  Annotated,
  Tuple,
  Record,
  Field,
  Component,
  Apply,
  TypeApply,
  Force,
  Lambda,
  Alternatives,
  TypeLambda,
  Block,
  For,
  Let,
  LetPattern,
  If,
  Case,
  Binary,
  Negate,
  Fold,
  Unfold,
  Pack,
  Unpack,
  Coerce,
  Probe
};
struct Expr : Node<ExprKind> {};

enum class ParamKind : uint8_t { Variable, Unit, Types };
/// `x` or `(x : T)`; `()`; or, in a binding only, `[X <: T]`. `(x y : T)` is
/// two parameters that share a type node. `_` is a variable like any other.
struct Param {
  ParamKind kind = ParamKind::Variable;
  Span span;
  Name name;                      // for Variable
  const Type *type = nullptr;     // for Variable, optional
  const Binder *binder = nullptr; // for Types
};

struct Binding {
  Span span;
  Name name;
  List<Param> params;
  const Type *result = nullptr; // optional
  const Expr *body = nullptr;
};

struct VariableExpr : Form<Expr, ExprKind::Variable> {
  Name name;
};
/// A tag or constructor. Its arguments are applications around it.
struct ConstructorExpr : Form<Expr, ExprKind::Constructor> {
  Name name;
};
struct LiteralExpr : Form<Expr, ExprKind::Literal> {
  Literal literal;
};
struct AnnotatedExpr : Form<Expr, ExprKind::Annotated> {
  const Expr *expr;
  const Type *type;
};
struct TupleExpr : Form<Expr, ExprKind::Tuple> {
  List<const Expr *> components;
};
struct FieldValue {
  Name label;
  const Expr *value;
};
/// In written order, repeats included.
struct RecordExpr : Form<Expr, ExprKind::Record> {
  List<FieldValue> fields;
};
struct FieldExpr : Form<Expr, ExprKind::Field> {
  const Expr *record;
  Name label;
};
struct ComponentExpr : Form<Expr, ExprKind::Component> {
  const Expr *tuple;
  uint32_t number; // as written: from 1, and 0 is for the checker to refuse
  Span numberSpan;
};
struct ApplyExpr : Form<Expr, ExprKind::Apply> {
  const Expr *function;
  const Expr *argument;
};
/// `e [A, B]`.
struct TypeApplyExpr : Form<Expr, ExprKind::TypeApply> {
  const Expr *function;
  List<const Type *> arguments;
};
/// `e ! [T]`.
struct ForceExpr : Form<Expr, ExprKind::Force> {
  const Expr *function;
  const Type *argument;
};
/// `\x (y : T). e`, and `\x : T. e`.
struct LambdaExpr : Form<Expr, ExprKind::Lambda> {
  List<Param> params;
  const Expr *body;
};
/// `\x : A, B. e`, with two or more types.
struct AlternativesExpr : Form<Expr, ExprKind::Alternatives> {
  Name name;
  List<const Type *> types;
  const Expr *body;
};
struct TypeLambdaExpr : Form<Expr, ExprKind::TypeLambda> {
  List<Binder> binders;
  const Expr *body;
};
struct BlockExpr : Form<Expr, ExprKind::Block> {
  List<Binder> binders;
  const Expr *body;
};
struct ForExpr : Form<Expr, ExprKind::For> {
  Name variable;
  List<const Type *> types;
  const Expr *body;
};
/// Exactly one binding unless recursive. `let _ = e` is a binding too.
struct LetExpr : Form<Expr, ExprKind::Let> {
  bool recursive;
  List<Binding> bindings;
  const Expr *body;
};
struct LetPatternExpr : Form<Expr, ExprKind::LetPattern> {
  const Pattern *pattern;
  const Expr *value;
  const Expr *body;
};
struct IfExpr : Form<Expr, ExprKind::If> {
  const Expr *condition;
  const Expr *thenBranch;
  const Expr *elseBranch;
};
struct Branch {
  const Pattern *pattern;
  const Expr *body;
};
struct CaseExpr : Form<Expr, ExprKind::Case> {
  const Expr *scrutinee;
  List<Branch> branches;
};
enum class Operator : uint8_t {
  Sequence,
  Assign,
  Merge,
  Or,
  And,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Concat,
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder
};
/// In ASCII, without quotes.
std::string_view spelling(Operator op);
struct BinaryExpr : Form<Expr, ExprKind::Binary> {
  Operator op;
  Span operatorSpan;
  const Expr *left;
  const Expr *right;
};
/// Also `-3`. Only the least `Int`, which has no opposite, is a literal.
struct NegateExpr : Form<Expr, ExprKind::Negate> {
  const Expr *operand;
};
struct FoldExpr : Form<Expr, ExprKind::Fold> {
  const Type *type; // optional
  const Expr *operand;
};
struct UnfoldExpr : Form<Expr, ExprKind::Unfold> {
  const Type *type; // optional
  const Expr *operand;
};
struct PackExpr : Form<Expr, ExprKind::Pack> {
  const Type *hidden;
  const Expr *operand;
};
struct UnpackExpr : Form<Expr, ExprKind::Unpack> {
  List<Name> typeNames;
  Name name;
  const Expr *package;
  const Expr *body;
};
struct CoerceExpr : Form<Expr, ExprKind::Coerce> {
  const Coercion *coercion;
  const Expr *operand;
};
struct ProbeExpr : Form<Expr, ExprKind::Probe> {
  std::string_view label;
  const Expr *operand;
};

//===--- Claims -----------------------------------------------------------===//

enum class ClaimKind : uint8_t {
  Relation,
  Disjoint,
  Optimal,
  CoercionEquality,
  CoercionTyping
};
struct Claim : Node<ClaimKind> {};

/// A type, or `typeof(e)`: exactly one pointer is set.
struct Operand {
  Span span;
  const Type *type = nullptr;
  const Expr *typeOf = nullptr;
};

struct RelationClaim : Form<Claim, ClaimKind::Relation> {
  Relation relation;
  Operand left;
  Operand right;
};
struct DisjointClaim : Form<Claim, ClaimKind::Disjoint> {
  const Type *left;
  const Type *right;
};
struct OptimalClaim : Form<Claim, ClaimKind::Optimal> {
  const Coercion *coercion;
};
struct CoercionEqualityClaim : Form<Claim, ClaimKind::CoercionEquality> {
  const Coercion *left;
  const Coercion *right;
};
struct CoercionTypingClaim : Form<Claim, ClaimKind::CoercionTyping> {
  const Coercion *coercion;
  const Type *sub;
  const Type *super;
};

//===--- Declarations -----------------------------------------------------===//

enum class DeclKind : uint8_t {
  Import,
  Type,
  Data,
  Subtype,
  AssumeType,
  AssumeValue,
  Def,
  Fun,
  Coercion,
  Print,
  Check,
  AskClaim,
  AskType,
  AskNormal,
  Fail,
  Invalid
};
struct Decl : Node<DeclKind> {
  /// The first use of each construct, in source order. A FailDecl has none:
  /// they are on the declaration inside it.
  List<ConstructUse> constructs;
};

struct ImportDecl : Form<Decl, DeclKind::Import> {
  bool isPath; // `import "path"`, not `import library`
  Name target;
};
struct TypeDefinition {
  Span span;
  Name name;
  List<Name> params;
  const Type *body = nullptr;
};
/// Exactly one definition unless recursive.
struct TypeDecl : Form<Decl, DeclKind::Type> {
  bool recursive;
  List<TypeDefinition> definitions;
};
struct DataDefinition {
  Span span;
  Name name;
  List<Name> params;
  List<Name> bases;
  List<Constructor> constructors;
};
struct DataDecl : Form<Decl, DeclKind::Data> {
  List<DataDefinition> definitions;
};
struct SubtypeDecl : Form<Decl, DeclKind::Subtype> {
  Name sub;
  Name super;
};
struct AssumeTypeDecl : Form<Decl, DeclKind::AssumeType> {
  Name name;
  const Type *bound; // optional
};
struct AssumeValueDecl : Form<Decl, DeclKind::AssumeValue> {
  Name name;
  const Type *type;
};
/// Exactly one binding unless recursive.
struct DefDecl : Form<Decl, DeclKind::Def> {
  bool recursive;
  List<Binding> bindings;
};
struct Equation {
  Span span;
  List<const Pattern *> patterns;
  const Expr *body = nullptr;
};
struct FunDefinition {
  Span span;
  Name name;
  const Type *signature = nullptr; // optional
  List<Equation> equations;
};
struct FunDecl : Form<Decl, DeclKind::Fun> {
  bool extends; // `extend`, not `fun`
  List<FunDefinition> definitions;
};
struct CoercionDecl : Form<Decl, DeclKind::Coercion> {
  Name name;
  const Coercion *coercion;
};
struct PrintDecl : Form<Decl, DeclKind::Print> {
  const Expr *expr;
};
struct CheckDecl : Form<Decl, DeclKind::Check> {
  bool negated;
  const Claim *claim;
};
struct AskClaimDecl : Form<Decl, DeclKind::AskClaim> {
  const Claim *claim;
};
struct AskTypeDecl : Form<Decl, DeclKind::AskType> {
  Operand operand;
};
struct AskNormalDecl : Form<Decl, DeclKind::AskNormal> {
  const Expr *expr;
};
struct FailDecl : Form<Decl, DeclKind::Fail> {
  ErrorClass expected;
  const Decl *decl;
};

enum class NameSpace : uint8_t { Term, Constructor, Type, Coercion };
struct DeclaredName {
  NameSpace space;
  Name name;
};
/// A declaration that did not parse. `names` are those that it seems to
/// declare, so that their uses need not be reported as well.
struct InvalidDecl : Form<Decl, DeclKind::Invalid> {
  const Diagnostic *diagnostic;
  List<DeclaredName> names;
};

} // namespace subsume::syntax
