// The row of passes for a `def`, and for a term that stands alone: shapes, then
// heads or coverage, then the guard or stages. The first that fails gives the
// class of the error.
#pragma once

#include "typecheck/nominal/tree/Context.h"

namespace subsume::nominal {

enum class Purpose : uint8_t {
  /// Each minimal type becomes a member.
  Define,
  /// One typing is enough, and its type is not generalised.
  Evaluate,
  /// The same, with no warnings and nothing for the editor: a claim asks.
  Ask,
};

Definition checkDefinition(Context &context, Group &group, Purpose purpose);

/// Tries the ways to read a declaration until one has the right stages.
class Attempts {
public:
  static constexpr size_t maxAttempts = 1024;

  /// Whether `check` ends with no error.
  bool passes(const std::function<void()> &check);
  /// An error of class `type` if any attempt gave one, and else the first.
  [[noreturn]] void fail() const { throw CompileError(*error); }

private:
  size_t count = 0;
  std::optional<Diagnostic> error;
};

} // namespace subsume::nominal
