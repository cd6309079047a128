// Typed core: the terms that every calculus elaborates to.
//
// Each term has its type, and each use of subtyping is a Coerce node, so that a
// term is always taken apart at a type of exactly the right shape. That holds
// to the letter where coercions are derived. In erased mode they are
// `underived`, and types are exact only on Construct and on what is printed: a
// term that has several typings is elaborated once.
//
// Terms form a tree, and each variable is bound once in it.
#pragma once

#include "ir/core/Coercions.h"
#include "source/Source.h"
#include "support/InternalError.h"

#include <variant>

namespace subsume::core {

enum class VariableId : uint32_t {};

struct Variable {
  Symbol name;
  TypeId type = topType;
  Span span;
  /// The free type variables of `type` that each use instantiates silently,
  /// in a calculus with ML polymorphism.
  TypeList generics;
};

/// The monostate is `()`.
using Constant =
    std::variant<std::monostate, bool, int64_t, double, std::string_view>;

/// Operators and built-in functions. Operands are evaluated left to right.
enum class Primitive : uint8_t {
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Negate,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Concatenate,
  Not,
  ToReal,
  Floor,
  Sqrt,
  ShowInt,
  ShowReal,
  ParseInt,
  StrLength,
  StrAt,
  StrSub,
  ArgInt,
  ArgString,
  Input,
  /// Between Int and the library's Nat, which is the type of the result or of
  /// the operand, and which may or may not be a machine integer.
  NatOfInt,
  NatToInt,
  /// A mutable cell: made from a value, read, and written with the result ().
  NewCell,
  ReadCell,
  WriteCell,
  /// Calls its operand with a label, and gives (). Exit of that label ends the
  /// call at once, from any depth.
  Escape,
  Exit,
};

/// The type at which an arithmetic or comparison operator works.
enum class OperandKind : uint8_t {
  Int,
  /// In erased mode either operand may hold an Int, which is converted.
  Real,
  String,
  Bool,
  /// Erased fmeet, typed at several of these: the operands' tags choose. Two
  /// Ints work at Int, and other numbers at Real.
  Dynamic,
};

enum class PatternKind : uint8_t {
  Wildcard,
  Bind,
  Literal,
  Tuple,
  /// A tag of a variant or a constructor of a datatype, with all its fields.
  Construct,
  /// Matches a value whose constructor is one of `tags`, and its one part.
  Among,
  /// Matches its one part against the value after `coercion`.
  Coerce,
};

struct Pattern {
  PatternKind kind;
  Span span;
  /// The type of the value that it is matched against.
  TypeId type = topType;
  std::span<const Pattern *const> parts;
  VariableId variable{};
  /// In erased mode a Real literal also matches the equal Int.
  Constant literal;
  Symbol tag;
  std::span<const Symbol> tags;
  CoercionId coercion = underived;
};

enum class TermKind : uint8_t {
  Literal,
  Reference,
  Lambda,
  Apply,
  Let,
  LetRec,
  If,
  Case,
  Operation,
  Tuple,
  Project,
  Record,
  Field,
  Construct,
  Intersect,
  Coerce,
  TypeLambda,
  TypeApply,
  Pack,
  Unpack,
};

struct Term {
  TermKind kind;
  Span span;
  TypeId type;

  template <typename Form> const Form &as() const {
    invariant(kind == Form::formKind, "a term has another form");
    return static_cast<const Form &>(*this);
  }
};
using TermList = std::span<const Term *const>;

template <TermKind Kind> struct TermOf : Term {
  static constexpr TermKind formKind = Kind;
  TermOf(Span span, TypeId type) : Term{Kind, span, type} {}
};

// A form is made as `program.make(Apply{{span, type}, function, argument})`.

struct Literal : TermOf<TermKind::Literal> {
  Constant value;
};
struct Reference : TermOf<TermKind::Reference> {
  VariableId variable;
};
struct Lambda : TermOf<TermKind::Lambda> {
  VariableId param;
  const Term *body;
};
/// The function is evaluated first. A lazy program delays the argument.
struct Apply : TermOf<TermKind::Apply> {
  const Term *function, *argument;
};

struct Binding {
  VariableId variable;
  const Term *value;
  /// In a total calculus, which of the leading parameters gets smaller.
  std::optional<uint32_t> decreasingParam;
  /// For a `fun`, the number of patterns in each equation. Its value is then
  /// that many Lambdas around a Case whose branches do not overlap.
  uint32_t equationArity = 0;
};
/// A lazy program delays the value, unless the binding is strict.
struct Let : TermOf<TermKind::Let> {
  Binding binding;
  const Term *body;
  bool isStrict = false;
};
/// The values are evaluated in order. In a strict program they use the group's
/// variables only below a Lambda or a delaying TypeLambda, which they do not
/// call; they need not be functions themselves.
struct LetRec : TermOf<TermKind::LetRec> {
  std::span<const Binding> bindings;
  const Term *body;
};
struct If : TermOf<TermKind::If> {
  const Term *condition, *whenTrue, *whenFalse;
};

struct Branch {
  const Pattern *pattern;
  const Term *body;
};
/// Takes the first branch that matches. One always does, if the subject has a
/// value at all; there may be no branch.
struct Case : TermOf<TermKind::Case> {
  const Term *subject;
  std::span<const Branch> branches;
};
/// Has all its operands. A run-time error is reported at its span.
struct Operation : TermOf<TermKind::Operation> {
  Primitive primitive;
  OperandKind operandKind;
  TermList operands;
};
struct Tuple : TermOf<TermKind::Tuple> {
  TermList components;
};
struct Project : TermOf<TermKind::Project> {
  const Term *tuple;
  /// From 0.
  uint32_t index;
};
/// In the order of evaluation, which need not be the order of the labels.
struct Record : TermOf<TermKind::Record> {
  std::span<const Symbol> labels;
  TermList values;
};
struct Field : TermOf<TermKind::Field> {
  const Term *record;
  Symbol label;
};
/// Has all its arguments. Its type is a Variant or a Data.
struct Construct : TermOf<TermKind::Construct> {
  Symbol tag;
  TermList arguments;
};
/// A value of an intersection type; it never occurs in erased mode. If that is
/// flat, a part that is an intersection gives all its entries, and otherwise
/// each part is one entry. A lazy program delays the parts.
struct Intersect : TermOf<TermKind::Intersect> {
  TermList parts;
};
/// From the operand's type to this term's.
struct Coerce : TermOf<TermKind::Coerce> {
  CoercionId coercion;
  const Term *operand;
};
/// `/\` and `block`. Erased, it is its body, or a function of no arguments if
/// it `delays`. Explicit, it is a function of the evidence if its type
/// takesEvidence(), and otherwise its body.
struct TypeLambda : TermOf<TermKind::TypeLambda> {
  TypeList variables;
  EvidenceList evidence;
  const Term *body;
  bool delays;
  /// Evidence to call the function with once, as soon as it is made: fcc's
  /// trial run, which keeps `/\` strict.
  std::optional<CoercionList> trial;
};
/// `e [T]` and `e ! [T]`. Erased, it calls the operand if that one `isDelayed`.
struct TypeApply : TermOf<TermKind::TypeApply> {
  const Term *operand;
  TypeList arguments;
  CoercionList evidence;
  bool isDelayed;
};
/// A value of an Exists. Erased, it is its contents.
struct Pack : TermOf<TermKind::Pack> {
  TypeId hidden;
  CoercionList evidence;
  const Term *contents;
};
struct Unpack : TermOf<TermKind::Unpack> {
  const Term *package;
  TypeId hidden;
  EvidenceList evidence;
  VariableId contents;
  const Term *body;
};

/// The terms directly below `term`, in the order that they are written.
std::vector<const Term *> childrenOf(const Term &term);

} // namespace subsume::core
