// The verifier: a second checker, of typed core. It searches for nothing and
// shares only the representation with the elaborators, so that a fault in one
// of those shows as a refusal here and not as a wrong answer.
#pragma once

#include "ir/core/Logic.h"
#include "ir/core/Program.h"

namespace subsume::verify {

struct Refusal {
  /// The term, pattern or claim at which the fault was met.
  Span span;
  std::string reason;
};

/// Re-checks the terms and the claims of a program whose coercions are derived,
/// by the rules of `logic`. It gives the first fault.
/// The program only gains types and coercions. Call this on the deep stack.
std::optional<Refusal> findFault(core::Program &program, const Logic &logic);

} // namespace subsume::verify
