// `quick`, the default algorithm for types without `&`: the Amber rules (Zhou
// Fig. 5.2) on interned types, with the kernel rule and both kinds of bound
// (Fig. 8.6).
//
// It only says yes or no, and for speed it has the rules in its own loop, where
// the others ask Match. Nothing is substituted, and nothing is tried twice: the
// first failure is the answer.
#pragma once

#include "typecheck/iso/AmberContext.h"

namespace subsume::iso {

class Quick {
public:
  explicit Quick(TypeStore &types) : context(types), types(types) {}

  /// Throws OutOfFuel where the context does.
  bool holds(TypeId sub, TypeId super);

  AmberContext context;

private:
  using Goal = AmberContext::Goal;
  enum class Outcome : uint8_t { Holds, Fails, Continues };

  bool below(Goal goal);
  /// Most premises are immediate, so that is asked before a call is made.
  bool premiseHolds(const Goal &premise) {
    return context.isImmediate(premise) || below(premise);
  }
  Outcome applyRule(Goal &goal);
  Outcome members(Goal &goal);
  Outcome promoted(Goal &goal);

  TypeStore &types;
  std::vector<Premise> premises;
};

} // namespace subsume::iso
