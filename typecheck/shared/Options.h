// What the user may choose about checking.
#pragma once

#include "ir/core/Program.h"

#include <string>

namespace subsume {

struct CheckOptions {
  /// Overrides the file's first line, unless empty.
  std::string calculus;
  /// By default erased, or explicit for a program that cannot be erased.
  std::optional<CoercionMode> coercions;
  /// The algorithm that decides claims; empty for the calculus's default.
  std::string subtyping;
  /// Replaces the step budget of each algorithm that has one.
  std::optional<uint64_t> fuel;
  /// Whether each `check` and `ask` is reported with its derivation.
  bool explain = false;
  /// Whether the EditorIndex is filled.
  bool index = false;
  /// Whether Program::claims is filled. It needs a mode that derives coercions.
  bool keepsProofs = false;
};

} // namespace subsume
