// Ctrl-C in a session, which stops an entry and not the session.
#pragma once

#include <functional>

namespace subsume::driver {

/// From now on, Ctrl-C is only noted.
void catchInterrupts();
/// Whether there has been one since the last call.
bool takeInterrupt();

/// Runs `body` in a process of its own, so that neither Ctrl-C nor a lack of
/// memory can harm this one. Tells whether it ended with status 0. After Ctrl-C
/// it runs nothing, until the interrupt is taken.
bool succeedsApart(const std::function<int()> &body);

} // namespace subsume::driver
