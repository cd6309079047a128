// A broken invariant of the compiler. The driver reports it as a bug in
// Subsume, with exit status 70, in release builds too.
#pragma once

#include <stdexcept>
#include <string>

namespace subsume {

struct InternalError : std::logic_error {
  using std::logic_error::logic_error;
};

[[noreturn]] inline void internalError(const std::string &what) {
  throw InternalError(what);
}

inline void invariant(bool holds, const char *what) {
  if (!holds)
    internalError(what);
}

} // namespace subsume
