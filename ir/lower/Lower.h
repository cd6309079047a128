// From typed core to the untyped IR. The program's mode says what becomes of
// its coercions; everything after this pass is the same in all three.
#pragma once

#include "ir/code/Code.h"
#include "ir/core/Program.h"

namespace subsume {

struct LowerOptions {
  /// For `--stats`: sets Module::reportsStats, and counts the coercion steps
  /// that run, with one counter for each coercion of the source. A counter's
  /// text is "FILE:LINE:COLUMN: `SOURCE` <: `TARGET`". A typed pattern that
  /// tests its value has "narrowed to" in place of "<:".
  bool reportsStats = false;
};

/// `program` has been through core::dropAssumptions(). It gains types and
/// coercions, and is otherwise unchanged. Call this on the deep stack.
code::Module lower(core::Program &program, const Sources &sources,
                   const LowerOptions &options = {});

} // namespace subsume
