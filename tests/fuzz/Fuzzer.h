// What the fuzz targets share. A fault is an exception that leaves the target.
#pragma once

#include "source/Render.h"
#include "support/DeepStack.h"
#include "support/InternalError.h"

namespace subsume {

/// libFuzzer owns the thread, so its ordinary stack serves as the deep one.
inline void limitStack() {
  deepStackLimit =
      reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) - (4 << 20);
}

inline void requireShort(const Sources &sources, const Diagnostic &diagnostic) {
  invariant(renderDiagnostic(sources, diagnostic).size() < 10'000,
            "a message is huge");
}

} // namespace subsume
