// What the command line says, for whichever command it names.
#pragma once

#include "typecheck/shared/Options.h"

#include <stdexcept>
#include <string>
#include <vector>

namespace subsume::driver {

/// The exit statuses. A program that fails as it runs gives its own, 3.
enum Status : uint8_t { Success = 0, Rejected = 1, Misuse = 2, Bug = 70 };

/// The command or the machine is at fault, and not the program. The message is
/// one line, and the status is Misuse.
struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

enum class Color : uint8_t { Auto, Always, Never };
enum class Explanation : uint8_t { None, Text, Latex };
enum class Stage : uint8_t { Core, Ir, Llvm, Assembly };

struct Options {
  CheckOptions check;
  int level = 2;
  bool stats = false;
  bool verify = false;
  bool interpret = false;
  bool json = false;
  Color color = Color::Auto;
  Explanation explanation = Explanation::None;
};

} // namespace subsume::driver
