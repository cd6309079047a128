// ML gives `\f x. f (f x)` the type (a -> a) -> a -> a, where the thesis has
// four variables, related by subtyping (example 8.5.48). So that this loses no
// typing, a use may have a copy of the definition, at the shapes of the use.
// In a copy, each occurrence of a variable gets heads of its own.
#pragma once

#include "typecheck/nominal/tree/Split.h"

namespace subsume::nominal {

/// The copies for a tree of shapes, and for the uses in those copies.
class Copies {
public:
  enum class Aim : uint8_t {
    /// To accept what is refused without copies.
    Typing,
    /// To find smaller types. Most declarations pay for this, so it follows
    /// copies of copies only a few levels down.
    SmallerTypes,
    /// To name the headers that would help. A copy then need not be a value,
    /// nor have the heads of its original.
    Advice,
  };
  Copies(Context &context, Group *group, const Branch *equation, Aim aim);

  struct Copy {
    BindingRef original, copy;
    Split split;
  };
  const Copy *of(const Expr &use) const;
  bool isEmpty() const { return copies.empty(); }
  /// Whether it lies in a definition that was copied.
  bool cover(Span span) const;

  const Aim aim;
  /// The first use that may lack a type because there were too many copies.
  const Expr *firstLeftOut = nullptr;

private:
  void visit(const Expr &expr);

  Context &context;
  Arena arena;
  size_t nodes = 0, depth = 0;
  std::unordered_map<const Local *, BindingRef> definitions;
  std::unordered_map<const Expr *, Copy> copies;
  /// The uses of a program come before those of its copies.
  std::vector<Group *> unvisited;
};

/// Whether evaluating it again, at each use, could not be noticed.
bool isValue(const Expr &expr);

} // namespace subsume::nominal
