// How deep a program nests is its author's choice, so the compiler runs on a
// stack of its own, reserved up front and backed by memory only as it is used.
// Passes can then be written as the plain recursion of their rules.
#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>

namespace subsume {

struct StackExhausted : std::runtime_error {
  StackExhausted() : std::runtime_error("this nests too deeply") {}
};

/// Runs `body` on the deep stack, and passes on its result or its exception.
int runOnDeepStack(const std::function<int()> &body);

/// The lowest address that a frame may have, or 0 off the deep stack.
extern thread_local uintptr_t deepStackLimit;

/// Each recursion whose depth follows the input calls this at each level.
inline void checkStackDepth() {
  if (reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) < deepStackLimit)
    throw StackExhausted();
}

} // namespace subsume
