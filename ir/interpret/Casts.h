// Coercions applied to the interpreter's values, for the programs that compute
// with them: merges (Zhou Fig. 7.7) and intersections with different code in
// each entry (Pierce 5.3). No term is run here. What needs one, a call or the
// value of a thunk, is left to the machine as a wrapper or a thunk.
#pragma once

#include "ir/interpret/Environments.h"

namespace subsume::interpreter {

/// Whether the interpreter runs the coercions of `program`. A lazy program with
/// explicit coercions has each typing of a term apart, and they choose one.
bool followsCoercions(const core::Program &program);

class Casts {
public:
  Casts(core::Program &program, Heap &heap, Environments &environments)
      : program(program), heap(heap), environments(environments) {}

  /// In a lazy program both `value` and the result may be thunks.
  Value convert(CoercionId id, Value value, Value evidence);
  /// What a Wrapper gives for an argument. The coercion of its result is left
  /// out if it converts a strict function.
  Value callWrapper(Object &wrapper, Value argument);
  /// The one value of a top-like type.
  Value topLikeValue(TypeId type);

  /// Evidence as the one argument of a type abstraction.
  Value bundle(CoercionList parts, Value evidence);
  Value unbundle(EvidenceList variables, Value bundle, Value evidence);

private:
  /// It lasts for one call, since the collector does not see it.
  using SharedValues = std::unordered_map<TypeId, Value>;

  Value convertRecord(const Coercion &coercion, Value value, Value evidence);
  Value topLikeValue(TypeId type, SharedValues &made);

  core::Program &program;
  Heap &heap;
  Environments &environments;
};

} // namespace subsume::interpreter
