// Types whose heads are unknowns of the solver. A value is a DatatypeId.
#pragma once

#include "typecheck/nominal/solver/Solver.h"
#include "typecheck/nominal/tree/Context.h"

namespace subsume::nominal {

inline Value valueFor(DatatypeId id) { return static_cast<Value>(id); }
inline DatatypeId datatypeFor(Value value) {
  return static_cast<DatatypeId>(value);
}

class HeadTypes {
public:
  explicit HeadTypes(Context &context);

  Context &context;
  Solver solver;
  Marks marks;
  /// The unknowns that are not guards, oldest first.
  std::vector<Unknown> choices;

  Unknown addChoice(Domain domain, Unknown guard);
  Unknown addHead(uint32_t arity, Unknown guard);
  /// The type itself, with stages deleted.
  const Marked *fixed(TypeId type, const Instance &instance = {});
  /// Its shape, with a new unknown at each position.
  const Marked *open(TypeId type, Unknown guard);
  /// Fields(D, C) at the arguments of a position.
  std::vector<const Marked *> fieldsOf(const Datatype::Constructor &constructor,
                                       const Marked &position);

  std::optional<DatatypeId> headAt(const Marked &position) const;
  /// The values that are left, from small datatypes to large.
  std::vector<Value> valuesOf(Unknown unknown) const;
  /// Takes any value of a head that is still open.
  TypeId read(const Marked *type);
  /// The least (or else the greatest) types that it can still be, for a
  /// message.
  std::string show(const Marked *type, bool least) const;

  Domain domainOf(const DatatypeSet &datatypes);
  /// Propagates `lower <= upper`.
  bool order(Unknown lower, Unknown upper);
  bool equate(const Marked *one, const Marked *other);

private:
  Domain closure(Domain domain, bool isUpward);
  DatatypeSet extremesOf(Unknown head, bool least) const;

  std::unordered_map<Unknown, uint32_t> arities;
  PairTable<Domain> closures;
};

/// The open unknowns in a type, from left to right.
std::vector<Unknown> unknownsIn(const Solver &solver, const Marked *type);

} // namespace subsume::nominal
