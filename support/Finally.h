#pragma once

#include <utility>

namespace subsume {

/// Runs an action when its scope ends, also when an error unwinds the stack.
template <typename Action> class Finally {
public:
  explicit Finally(Action action) : action(std::move(action)) {}
  Finally(const Finally &) = delete;
  Finally &operator=(const Finally &) = delete;
  ~Finally() { action(); }

private:
  Action action;
};

} // namespace subsume
