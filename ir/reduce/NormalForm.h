// `ask normal`: strong reduction of a checked term, with its types erased.
#pragma once

#include "ir/core/Program.h"
#include "ir/core/TypePrinter.h"
#include "ir/core/Unreached.h"
#include "ir/reduce/Globals.h"

#include <string>

namespace subsume {

struct NormalFormOptions {
  /// Past this many reductions it is an error of class `limit`.
  uint64_t maxSteps;
  /// Whether recursion unfolds by Frade's rules, and so only at some arguments.
  bool recursionWaits;
  /// Null if the program leaves nothing out.
  const core::Unreached *unreached;
  TypeScope typeScope;
  /// Of the program. It is brought up to date.
  reduce::Globals &globals;
};

/// The normal form, in the syntax of the source.
std::string showNormalForm(core::Program &program, const core::Term &term,
                           const NormalFormOptions &options);

} // namespace subsume
