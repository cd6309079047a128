// Tries the typings of a declaration until one has the right stages.
#pragma once

#include "source/Diagnostic.h"

#include <functional>
#include <optional>

namespace subsume::nominal {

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
