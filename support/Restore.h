#pragma once

namespace subsume {

/// Puts a variable back as it was, also when an error unwinds the stack.
template <typename T> class Restore {
public:
  explicit Restore(T &variable) : variable(variable), saved(variable) {}
  Restore(const Restore &) = delete;
  Restore &operator=(const Restore &) = delete;
  ~Restore() { variable = saved; }

private:
  T &variable;
  T saved;
};

} // namespace subsume
