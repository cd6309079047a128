// Operators and built-in functions, on operands that are evaluated already.
#pragma once

#include "ir/lower/Delays.h"
#include "ir/lower/Layout.h"

namespace subsume::lowering {

class Operations {
public:
  Operations(Output &output, Layout &layout, Delays &delays)
      : output(output), layout(layout), delays(delays) {}

  Atom perform(Builder &builder, const core::Operation &operation,
               Atoms operands);

  /// Whether attempt() can do it.
  static bool canAttempt(const core::Operation &operation);
  /// An operator on immediates. Leaves for `otherwise` wherever it might fail.
  Atom attempt(Builder &builder, const core::Operation &operation,
               const Atoms &operands, BlockId otherwise);

private:
  Atom operate(Builder &builder, const core::Operation &operation,
               core::OperandKind kind, Atoms operands);
  Atom operateByTags(Builder &builder, const core::Operation &operation,
                     const Atoms &operands);
  Atom natOfInt(Builder &builder, TypeId nat, Atom count);
  Atom natToInt(Builder &builder, TypeId nat, Atom value, code::SiteId site);
  Atom escape(Builder &builder, Atom body);

  Output &output;
  Layout &layout;
  Delays &delays;
};

} // namespace subsume::lowering
