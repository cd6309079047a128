// Random types for property tests. Two independent types are hardly ever
// related, so the second of a pair is made by mutating the first.
#pragma once

#include "ir/core/Types.h"

#include <random>

namespace subsume {

/// What may occur, besides `Int`, `Bool` and arrows.
struct Formers {
  bool top = true, bot = true, real = true;
  bool tuples = true, records = true, variants = true;
  /// Whether each record has exactly one field, as in `merge`.
  bool singleFields = false;
  bool mu = true;
  /// Whether an arrow, tuple, record or variant stands between each `mu` and
  /// its variable.
  bool contractive = false;
  /// Whether a mutation may replace a `mu` by its unfolding.
  bool unfoldings = false;
  bool intersections = false;
  /// Pierce's intersections, in place of Zhou's flat ones.
  bool nestedIntersections = false;
  bool forall = false, exists = false, lowerBounds = false;
  /// Further leaves, such as free variables.
  std::vector<TypeId> leaves;
};

/// The same seed gives the same types, with any standard library.
class RandomTypes {
public:
  RandomTypes(TypeStore &types, Formers formers, uint64_t seed);

  /// A closed type of about `size` nodes.
  TypeId type(unsigned size);
  /// One local change that would give a supertype if no `mu` or bound were in
  /// the way, which is just what the algorithms under test have to notice.
  TypeId widen(TypeId type) { return change(type, Aim::Wider); }
  TypeId narrow(TypeId type) { return change(type, Aim::Narrower); }
  /// One local change of any kind.
  TypeId mutate(TypeId type) { return change(type, Aim::Any); }
  /// A few changes, most of them widenings.
  TypeId relative(TypeId type);
  /// A type and a relative of it. A fair share are related, and a fair share
  /// are not.
  std::pair<TypeId, TypeId> pair(unsigned size);

  /// From 0 to `count` - 1.
  unsigned below(size_t count) { return engine() % count; }
  bool oneIn(unsigned count) { return below(count) == 0; }

private:
  enum class Aim : uint8_t { Wider, Narrower, Any };
  /// How many binders of each count are in scope.
  struct Depth {
    unsigned mu = 0, quantified = 0;
  };

  TypeId leaf(Depth depth);
  TypeId generate(unsigned size, Depth depth);
  TypeId member(TypeKind owner, unsigned label, unsigned size, Depth depth);
  TypeId withMembers(TypeKind kind, std::vector<TypeId> members);
  TypeId intersect(TypeList parts);

  TypeId change(TypeId type, Aim aim);
  TypeId changeWithin(TypeId type, Aim aim, Depth depth);
  TypeId changeHere(TypeId type, Aim aim, Depth depth);
  TypeId changeMembers(TypeId type, bool adds, Depth depth);
  TypeId changeOperands(TypeId type, Aim aim, Depth depth);
  bool isAllowed(TypeId type, unsigned unguarded = 0) const;

  TypeStore &types;
  Formers formers;
  std::mt19937_64 engine;
  std::vector<TypeId> constants;
  std::vector<TypeKind> compounds;
};

} // namespace subsume
