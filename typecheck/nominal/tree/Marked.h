// Types with a mark on each position. The inference of heads marks a position
// with a variable of its solver, and the inference of stages with a stage; both
// then reduce subtyping to one constraint for each pair of positions.
//
// A part with no position is a leaf, whatever its size. Large parts are shared,
// so a type that is exponential as a tree has one mark for many positions: that
// finds fewer typings, and no wrong one.
#pragma once

#include "source/Source.h"
#include "typecheck/nominal/tree/TypeFacts.h"

namespace subsume::nominal {

struct Mark {
  uint32_t variable = 0;
  int64_t offset = 0;

  bool operator==(const Mark &) const = default;
};

struct Marked {
  /// A leaf's whole type. Of any other node, only the kind and the head count.
  TypeId plain;
  /// Of the tree, up to just past TypeFacts::largeSize; 0 for a leaf.
  uint16_t size = 0;
  bool isPosition = false;
  bool isArrow = false;
  Mark mark;
  std::span<const Marked *const> parts;

  bool isLeaf() const { return size == 0; }
  bool isLarge() const { return size > TypeFacts::largeSize; }
};
using MarkedList = std::span<const Marked *const>;

/// What to put for some type variables, or for the parameters of a template.
struct Instance {
  TypeList variables;
  MarkedList arguments;
};

class Marks {
public:
  /// Making too many nodes is an error of class `limit`.
  Marks(TypeStore &types, TypeFacts &facts) : types(types), facts(facts) {}

  const Marked *leaf(TypeId type) { return keep({type}); }
  /// A node of the same kind as `plain`, and for a position the same head.
  const Marked *node(TypeId plain, const std::vector<const Marked *> &parts,
                     Mark mark = {});
  const Marked *arrow(const Marked *param, const Marked *result);
  const Marked *tuple(const std::vector<const Marked *> &components);
  const Marked *part(const Marked *whole, size_t index);

  using MarkPosition = std::function<Mark(const Position &)>;
  const Marked *decorate(TypeId type, const MarkPosition &markOf,
                         const Instance &instance = {});
  using Remark = std::function<Mark(Mark, bool isPositive)>;
  /// A copy with other marks. The arguments of `instance` keep their own.
  const Marked *remark(const Marked *type, const Remark &markOf,
                       const Instance &instance = {}, bool isPositive = true);
  const Marked *substitute(const Marked *type, const Instance &instance);

private:
  const Marked *keep(const Marked &marked);
  const Marked *argumentFor(TypeId variable, const Instance &instance) const;

  TypeStore &types;
  TypeFacts &facts;
  Arena arena;
  size_t nodeCount = 0;
};

/// Visits from left to right.
void forEachPosition(
    const Marked *type,
    const std::function<void(const Marked &, bool isPositive)> &visit);

/// The constraints of `sub <: super`, for two types of one shape.
void forEachBound(
    const Marked *sub, const Marked *super,
    const std::function<void(const Marked &lower, const Marked &upper)> &visit);

/// Turns marked types back into types, once the marks have values.
class MarkReader {
public:
  using ReadPosition = std::function<TypeId(const Marked &, TypeList)>;
  MarkReader(TypeStore &types, ReadPosition readPosition)
      : types(types), readPosition(std::move(readPosition)) {}
  TypeId read(const Marked *type);

private:
  TypeStore &types;
  ReadPosition readPosition;
  std::unordered_map<const Marked *, TypeId> done;
};

/// The error of class `limit` for types that inference cannot hold.
[[noreturn]] void rejectHugeTypes();

} // namespace subsume::nominal
