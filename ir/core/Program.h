// A checked program: what the checker makes, and what the interpreter and the
// lowering consume.
#pragma once

#include "ir/core/Terms.h"

namespace subsume {

enum class CoercionMode : uint8_t {
  /// Subtyping is decided, and costs nothing at run time.
  Erased,
  /// Coercions are functions, made optimal.
  Explicit,
  /// Coercions are functions as the plainest translation gives them.
  Naive,
};

enum class EvaluationOrder : uint8_t { ByValue, ByNeed, ByName };

/// What a calculus, and the libraries that a file imports, say about running.
struct Semantics {
  EvaluationOrder order = EvaluationOrder::ByValue;
  /// Whether Fold makes a box (Brandt 6.2.2).
  bool boxesRecursiveTypes = false;
  /// Whether the program's results depend on its coercions, so that not even
  /// the interpreter may ignore them.
  bool computesWithCoercions = false;
  /// Whether `print` shows each operand of an intersection, or only the first.
  bool printsAllOperands = false;
};

namespace core {

enum class ItemKind : uint8_t {
  /// Evaluates its one binding. A lazy program delays it.
  Define,
  /// As LetRec.
  DefineRec,
  /// Declares its one binding's variable, which has no value.
  Assume,
  /// Evaluates `value`, and prints it by its type. A lazy program has chosen a
  /// base type already, or prints a literal text in its place.
  Print,
};

/// A top-level declaration. Its variables are global: the body of a function
/// may name one that a later item defines, if it runs only after that item.
struct Item {
  ItemKind kind;
  Span span;
  std::vector<Binding> bindings;
  const Term *value = nullptr;
};

/// A subtyping that a `check`, an `ask` or a `coercion` rests on.
struct Claim {
  Span span;
  TypeId sub, super;
  CoercionId proof;
};

class Program {
public:
  TypeStore types;
  CoercionStore coercions;
  CoercionMode mode = CoercionMode::Erased;
  Semantics semantics;
  /// In the order that they run.
  std::vector<Item> items;
  /// For the verifier alone: the claims that held, and the terms of `typeof`.
  std::vector<Claim> claims;
  std::vector<const Term *> claimedTerms;

  /// Whether coercions are built, as opposed to left `underived`.
  bool derivesCoercions() const { return mode != CoercionMode::Erased; }

  VariableId declare(const Variable &variable) {
    variables.push_back(variable);
    return static_cast<VariableId>(variables.size() - 1);
  }
  Variable &operator[](VariableId id) {
    return variables[static_cast<uint32_t>(id)];
  }
  const Variable &operator[](VariableId id) const {
    return variables[static_cast<uint32_t>(id)];
  }
  size_t variableCount() const { return variables.size(); }

  /// Keeps a term, a pattern or a list for as long as the program.
  template <typename Node> const Node *make(const Node &node) {
    return arena.make(node);
  }
  template <typename T> std::span<const T> list(const std::vector<T> &items) {
    return arena.copy(items);
  }
  template <typename T>
  std::span<const T> list(std::initializer_list<T> items) {
    return arena.copy(std::span<const T>(items.begin(), items.size()));
  }
  std::string_view text(std::string_view text) { return arena.copyText(text); }

  // The forms whose type follows from their parts.

  const Term *literal(Span span, const Constant &value);
  const Term *reference(Span span, VariableId variable);
  const Term *lambda(Span span, VariableId param, const Term *body);
  const Term *let(VariableId variable, const Term *value, const Term *body);
  /// Gives `operand` itself if its type stays the same, and the coercion is an
  /// Identity or underived.
  const Term *coerce(const Term *operand, CoercionId coercion, TypeId target);

private:
  Arena arena;
  std::deque<Variable> variables;
};

TypeId typeOf(const Constant &value);

} // namespace core
} // namespace subsume
