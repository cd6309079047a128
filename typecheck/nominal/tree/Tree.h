// The tree that the passes of the nominal checker hand to each other.
//
// Names makes it, with each name resolved. Shapes fills in its ML types. With
// constructor subtyping those are right only up to heads, and Heads makes a
// copy for each typing, in which every type is exact, every use names one
// member, and no branch is dead. Such a tree is *typed*; without constructor
// subtyping the first one already is. Stages returns a table beside it.
#pragma once

#include "ir/core/Builtins.h"
#include "typecheck/nominal/tree/Marked.h"

#include <variant>

namespace subsume::nominal {

struct Expr;
struct Global;
struct StageSource;

/// A binder, named by its address. A parameter of a `fun` has no name.
struct Local {
  Symbol name;
  Span span;
  /// For a parameter of a `fun`, from 1.
  uint32_t number = 0;
  /// For a recursive binding, in all copies of its tree.
  mutable std::optional<uint32_t> decreasingParam;
};

enum class PatternKind : uint8_t {
  Wildcard,
  Variable,
  Literal,
  Constructor,
  Tuple,
  Annotated
};

struct Pattern {
  PatternKind kind;
  Span span;
  std::span<Pattern *> parts;
  const Local *local = nullptr;
  const Global *constructor = nullptr;
  Span constructorSpan;
  core::Constant literal;
  std::optional<TypeId> annotation;
  /// Of the value that it is matched against.
  TypeId type = topType;
  /// Whether it is a typed pattern that tests its value's constructor.
  bool narrows = false;
};

struct Branch {
  Pattern *pattern;
  Expr *body;
  /// Whether the types let a value reach it, in some typing so far.
  bool isLive = true;
};

struct Binding {
  const Local *local;
  /// `f x (y : A) : T = e` has the value `\x. \(y : A). (e : T)`.
  Expr *value;
  uint32_t headerParams = 0;
  bool writesResult = false;
  TypeId type = topType;
  TypeList generics;
  /// In a copy (see heads/Copies.h), the binder that was written.
  const Local *original = nullptr;
};

/// One binding, or a `rec` group that uses at least one of its names.
struct Group {
  std::span<Binding> bindings;
  bool isRecursive = false;
  /// The names that the headers quantify.
  TypeList rigidTypes, rigidStages;
};

struct BindingRef {
  Group *group = nullptr;
  uint32_t index = 0;

  Binding *operator->() const { return &group->bindings[index]; }
};

/// Each comment gives the parts.
enum class ExprKind : uint8_t {
  Local,
  Global,
  Literal,
  Annotated, ///< the term
  Tuple,     ///< components
  Project,   ///< the tuple
  Apply,     ///< function, argument
  Lambda,    ///< body
  Let,       ///< body
  If,        ///< condition, then, else
  And,       ///< left, right
  Or,        ///< left, right
  Case,      ///< scrutinee
  Operation, ///< operands
};

struct Expr {
  ExprKind kind;
  core::Primitive primitive{};
  Span span;
  /// Of an Operation, or of the number in a Project.
  Span operatorSpan;
  TypeId type = topType;
  /// The member of a Global, or the component of a Project from 0.
  uint32_t index = 0;
  std::span<Expr *> parts;
  /// What a Local names, or a Lambda binds.
  const Local *local = nullptr;
  const Global *global = nullptr;
  /// For the generics of what it names. A use inside its own group has none.
  std::span<TypeId> typeArguments;
  /// Of an Annotated, or of a Lambda's parameter.
  std::optional<TypeId> annotation;
  core::Constant literal;
  std::span<Branch> branches;
  Group *group = nullptr;
  /// Of a name in a typed tree, the copy of its definition that has its type,
  /// if it has one. It is no child of the term.
  BindingRef copy;
  /// The supertype at which it is used, where a typing applies (sub).
  std::optional<TypeId> usedAt;
};

/// A stage is a Mark. Its variable may be one of these two.
inline constexpr uint32_t zeroStage = 0, infiniteStage = 1;
inline constexpr uint32_t firstStageVariable = 2;

/// A constraint on stages: `from + weight <= to`.
struct Edge {
  uint32_t from, to;
  int64_t weight = 0;
  // For messages.
  /// The offset that stood beside `to`, before it moved into the weight.
  int64_t slack = 0;
  /// The term whose size it bounds, and the call that takes that term.
  const Expr *term = nullptr, *call = nullptr;
};

/// A type that holds for all values of some stages that satisfy the edges.
struct StageScheme {
  const Marked *type = nullptr;
  std::vector<uint32_t> quantified;
  std::vector<Edge> edges;
  /// Equal for top-level schemes that differ only in heads; otherwise 0.
  uint32_t placement = 0;
  /// If it is top-level and was inferred: where to find the other schemes of
  /// its binding.
  std::shared_ptr<StageSource> source;
  uint32_t binding = 0;
};

/// The types of a typed tree with the stages that were inferred. It is empty
/// unless the editor or the naive translation wants them.
struct StagedTypes {
  /// A Local stands for the Binding that binds it.
  using Node = std::variant<const Expr *, const Pattern *, const Local *>;

  TypeId of(Node node, TypeId plain) const {
    auto found = types.find(node);
    return found == types.end() ? plain : found->second;
  }
  /// The supertype at which a term is used.
  std::optional<TypeId> useOf(const Expr &expr) const {
    auto found = uses.find(&expr);
    return found == uses.end() ? std::nullopt : std::optional(found->second);
  }

  std::unordered_map<Node, TypeId> types;
  std::unordered_map<const Expr *, TypeId> uses;
};

/// What the pass of stages finds for a group.
struct InferredStages {
  /// For each binding.
  std::vector<StageScheme> schemes;
  StagedTypes staged;
};

/// One of the types of a Global.
struct Member {
  /// Without stages, over the Global's generics.
  TypeId type;
  /// For a `fun`: the signature's part, and the stages that it quantifies.
  TypeId written = topType;
  TypeList writtenStages;
  /// For a `fun`: what its recursive uses name while its stages are inferred.
  const Local *self = nullptr;
  StageScheme stages;
  /// For a constructor.
  DatatypeId datatype{};
  core::VariableId variable{};
};

struct Equation {
  /// The pattern is a Tuple of the equation's patterns, even of one.
  Branch branch;
  /// The functions made by `fun` that the body names.
  std::vector<const Global *> callees;
};

/// A constructor or a top-level name. Its members all have one shape.
struct Global {
  enum class Kind : uint8_t { Constructor, Value, Function, Builtin };
  Kind kind;
  Symbol name;
  Span span;
  std::vector<TypeId> generics;
  std::vector<Member> members;
  /// The fields of a constructor, or the patterns of each equation.
  uint32_t arity = 0;
  std::deque<Equation> equations;
  const core::Builtin *builtin = nullptr;
  /// For a `def`, in the tree of shapes.
  BindingRef definition;
  /// Whether a limit on copies cut short the search for its minimal types.
  bool mayLackTypes = false;
};

/// A top-level group that has been accepted.
struct Definition {
  /// The tree of shapes, and its typed copies.
  Group *shapes;
  std::vector<Group *> typings;
  /// For each binding. They are not in scope yet.
  std::vector<Global *> globals;
  /// For each member of each of those, the typing that gives it.
  std::vector<std::vector<size_t>> typingOf;
  /// Of the first typing.
  StagedTypes staged;
};

/// `f a b` as `f` and its arguments. Any other term is a head with none.
template <typename Node> struct Spine {
  explicit Spine(Node &expr) : head(&expr) {
    for (; head->kind == ExprKind::Apply; head = head->parts[0])
      applications.push_back(head);
    std::reverse(applications.begin(), applications.end());
  }
  size_t size() const { return applications.size(); }
  Node &argument(size_t index) const { return *applications[index]->parts[1]; }

  Node *head;
  std::vector<Node *> applications;
};

const Expr &unannotated(const Expr &expr);
const Pattern &unannotated(const Pattern &pattern);
/// The Lambdas of a header's parameters, and those that directly follow.
std::vector<const Expr *> leadingLambdas(const Binding &binding);
/// Calls `visit` on each term directly below `expr`, in written order.
void forEachChild(const Expr &expr, const std::function<void(Expr &)> &visit);

} // namespace subsume::nominal
