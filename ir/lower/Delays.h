// How the evaluation order holds an argument, a variable or an entry of an
// intersection. A strict program holds the value. A lazy one holds an immediate
// as it is, and anything else as a thunk (by need) or as a function of `()` in
// a block (by name), since a bare closure may itself become an immediate.
#pragma once

#include "ir/lower/Output.h"

namespace subsume::lowering {

/// A value, or what holds one.
struct Operand {
  Atom atom;
  bool isHeld = false;
};

class Delays {
public:
  explicit Delays(Output &output)
      : output(output), order(output.program.semantics.order) {}

  bool isLazy() const { return order != EvaluationOrder::ByValue; }
  bool sharesResults() const { return order == EvaluationOrder::ByNeed; }
  Operand held(Atom atom) const { return {atom, isLazy()}; }

  /// Holds the result of a closure that takes `()`.
  Atom suspend(Builder &builder, Atom closure) const;
  Atom hold(Builder &builder, Operand operand);
  /// Holds a value that is known to be no immediate.
  Atom holdPointer(Builder &builder, Atom value);
  Atom force(Builder &builder, Operand operand) const;
  /// Returns the value, by a tail call if it is to be computed by name.
  void returnForced(Builder &builder, Operand operand) const;
  /// The value if it is known already, and otherwise no immediate.
  Atom peek(Builder &builder, Operand operand) const;

private:
  Atom run(Builder &builder, Atom thunk) const;

  Output &output;
  const EvaluationOrder order;
};

} // namespace subsume::lowering
