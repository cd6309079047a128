// Simplified types, and the upper bound of two types, in `fmeet`.
//
// A conjunct is a variable, `A -> k` or `forall X <: A. k`, for a conjunct k.
// To simplify a type is to list its conjuncts (Pierce 4.2.7.1) and keep the
// least ones. The result is equivalent to the type, and is Top just if the type
// is equivalent to Top. A question that runs out of fuel only keeps one more.
#pragma once

#include "typecheck/pierce/QueueSubtyping.h"

namespace subsume::pierce {

class Simplifier {
public:
  explicit Simplifier(QueueSubtyping &subtyping)
      : subtyping(subtyping), types(subtyping.types) {}

  TypeId simplify(TypeId type);
  /// Of a simplified type.
  std::vector<TypeId> conjunctsOf(TypeId simple) const;
  /// The conjuncts of `type`, and those of the bound of each variable there.
  std::vector<TypeId> conjunctsAbove(TypeId type);
  /// One question; nothing if the fuel runs out. Without quantifiers it is the
  /// least upper bound (5.2.3), and with them there may be none (5.2).
  std::optional<TypeId> join(TypeId left, TypeId right);

private:
  bool isPlain(TypeId type);
  TypeId distribute(TypeId former);
  /// A `payer` is charged for the questions that are decided, and ends the work
  /// when it is exhausted.
  TypeId keepLeast(TypeList operands, Fuel *payer = nullptr);
  TypeId join(TypeId left, TypeId right, Fuel &fuel);
  TypeId pair(TypeId left, TypeId right, Fuel &fuel);

  QueueSubtyping &subtyping;
  TypeStore &types;
  std::unordered_map<TypeId, TypeId> simplified;
  std::unordered_map<TypeId, bool> plain;
  PairTable<TypeId> joins;
};

} // namespace subsume::pierce
